#pragma once

#include "fecsim/circuits/code_circuits.hpp"

namespace fecsim {

enum class Language : std::uint8_t { verilog, vhdl };

struct RtlRequest {
  std::string folder;
  std::string name;
  Language language = Language::verilog;
  hdl::Form form = hdl::Form::direct;
  std::uint64_t vectors_per_weight = 0;
  /// The program and its version, for the headers.
  std::string generator;
};

struct WrittenRtl {
  std::vector<std::string> paths;
  /// Says how many vectors there are, and what they cover.
  std::string coverage;
  /// Runs the test bench, from the folder.
  std::string bench_command;
};

/// Writes the encoder, the decoder, their test bench and its vectors. It replaces only files that
/// it wrote itself and nobody has changed since; otherwise it throws InputError and writes nothing.
WrittenRtl write_rtl(const CodeCircuits& circuits, const RtlRequest& request);

}  // namespace fecsim
