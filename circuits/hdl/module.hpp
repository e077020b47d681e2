#pragma once

#include <map>
#include <set>

#include "fecsim/circuits/hdl/expression.hpp"

namespace fecsim::hdl {

/// A named bit or vector, with the logic that drives it.
struct Wire {
  enum class Role : std::uint8_t { input, output, inner };
  struct Driver {
    Expression target;  // the wire, or a part of it
    Expression value;
  };

  Role role = Role::inner;
  Expression whole;
  std::vector<Driver> drivers{};
  /// Opens a paragraph, if it is not empty.
  std::string comment{};
};

/// A function of some bits to as many, given by all its values.
struct Table {
  std::uint32_t width = 0;
  std::vector<std::uint32_t> values;
  std::string comment;
};

/// A combinational circuit. A wire depends only on those before it. Each function that adds one
/// gives the expression that reads it; an output cannot be read.
class Module {
 public:
  explicit Module(std::string name) : name_(std::move(name)) {}

  /// The comment for the wires that come next.
  void explain(std::string comment) { next_comment_ = std::move(comment); }

  Expression input(const std::string& name, std::uint32_t width);
  Expression wire(const std::string& name, Expression value);
  /// A vector with an assignment for each part, the lowest first.
  Expression wire_of_parts(const std::string& name, Expressions parts);
  /// A wire that many may ask for. The first to do so defines it.
  Expression common_wire(const std::string& name, Expression value);
  void output(const std::string& name, Expression value);
  void output_of_parts(const std::string& name, Expressions parts);

  /// The first use of a name defines the table.
  Expression lookup(const std::string& name, const Table& table, Expression index);

  /// Drops the wires and tables on which no output depends, and declares what bits are left over.
  void prune();

  const std::string& name() const { return name_; }
  const std::vector<Wire>& wires() const { return wires_; }
  const std::map<std::string, Table>& tables() const { return tables_; }

 private:
  Wire& add(Wire::Role role, const std::string& name, std::uint32_t width);
  void declare_unread_bits();

  std::string name_;
  std::vector<Wire> wires_;
  std::set<std::string> names_;
  std::map<std::string, Table> tables_;
  std::string next_comment_;
};

}  // namespace fecsim::hdl
