#pragma once

#include "fecsim/circuits/hdl/module.hpp"

namespace fecsim::hdl {

/// Verilog-2001.
std::string to_verilog(const Module& circuit);
/// VHDL-93, which is also valid VHDL-2008.
std::string to_vhdl(const Module& circuit);

/// A test bench for NAME_encoder and NAME_decoder. It reads NAME_vectors.txt.
struct Bench {
  std::string name;
  std::uint32_t word_bits = 0;
  std::uint32_t message_bits = 0;
  std::size_t num_vectors = 0;
};

std::string verilog_bench(const Bench& bench);
std::string vhdl_bench(const Bench& bench);

}  // namespace fecsim::hdl
