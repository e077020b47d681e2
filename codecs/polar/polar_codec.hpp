#pragma once

#include <memory>
#include <vector>

#include "fecsim/codecs/polar/polar_block.hpp"
#include "fecsim/core/registry.hpp"

namespace fecsim {

struct PolarSettings {
  std::uint32_t list_size = 1;
  /// Whether the list starts at 1, and doubles for as long as no path passes the CRC.
  bool is_adaptive = false;
  bool is_int8 = false;
};

/// Blocks share the message and the word in turn. Bits of the word beyond theirs are zero.
class PolarCodec final : public Codec {
 public:
  PolarCodec(std::vector<PolarBlock> blocks, std::uint32_t n, PolarSettings settings,
             std::vector<Fact> facts);

  const std::vector<PolarBlock>& blocks() const { return blocks_; }
  const PolarSettings& settings() const { return settings_; }

  void encode(const Words& messages, Words& words) const override;
  std::unique_ptr<Decoder> make_decoder() const override;
  std::vector<Fact> facts() const override;

 private:
  std::vector<PolarBlock> blocks_;
  PolarSettings settings_;
  std::vector<Fact> facts_;
};

/// Adds `precision`, `adaptive` and `decoder` to parameters that have `list`.
std::vector<Parameter> with_polar_decoder(std::vector<Parameter> parameters,
                                          const std::vector<Parameter>& last = {});
Parameter list_size_parameter(const std::string& usual);

/// Both throw InputError.
PolarSettings read_polar_settings(Arguments& arguments, const PolarBlock& block);
/// The code as it is, or with the other decoder that those parameters ask for.
std::shared_ptr<const Codec> with_chosen_polar_decoder(std::shared_ptr<const Codec> code,
                                                       Arguments& arguments);

}  // namespace fecsim
