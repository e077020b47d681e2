#pragma once

#include <optional>
#include <string>

#include "fecsim/circuits/hdl/module.hpp"

namespace fecsim {

inline constexpr const char* default_liberty = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

struct Synthesis {
  /// Of the longest path, from ideal inputs to unloaded outputs, without wires.
  double delay_ns = 0;
  /// In the unit of the library.
  double area = 0;
  std::uint64_t cells = 0;
  std::string blif;

  /// Verilog with the circuit's ports, which instantiates the library's cells.
  std::string netlist() const;
};

/// Maps circuits to the cells of a Liberty library, through Yosys and ABC. Threads may share it.
class Synthesizer {
 public:
  /// Tries the tools and the library on a small circuit. Throws InputError if the library is at
  /// fault, and names the package of whatever is missing.
  explicit Synthesizer(const std::optional<std::string>& liberty_path);

  Synthesis synthesize(const hdl::Module& circuit) const;

 private:
  std::string liberty_;
};

}  // namespace fecsim
