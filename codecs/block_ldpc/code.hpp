#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "fecsim/codecs/block_ldpc/check_solver.hpp"
#include "fecsim/core/arguments.hpp"

namespace fecsim {

/// A block-LDPC code. Shortening drops its first message bits.
struct BlockCode {
  explicit BlockCode(const BlockOptions& options) : structure(options), solver(structure) {}
  BlockCode(const BlockCode&) = delete;

  std::uint32_t full_k() const { return structure.length() - solver.num_check_bits(); }
  /// Fills in the rest.
  void shorten_to(std::uint32_t k);

  BlockStructure structure;
  CheckSolver solver;
  std::vector<std::uint32_t> columns;            // by position in the word
  std::vector<std::uint32_t> message_positions;  // in the word
};

/// Works out what the arguments leave open, and makes them canonical. Throws InputError.
std::unique_ptr<const BlockCode> design_block_code(Arguments& arguments);

}  // namespace fecsim
