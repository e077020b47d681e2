#pragma once

#include <cstdint>
#include <vector>

#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/codecs/lookup/short_checks.hpp"

namespace fecsim {

/// The code of some ShortChecks. From distance 3 on, it corrects the position whose column is the
/// syndrome.
class ColumnCodec final : public BinaryLinearCodec {
 public:
  ColumnCodec(std::vector<std::uint32_t> message_columns, unsigned check_bits,
              std::uint32_t distance, std::vector<Fact> facts = {});

  void encode(const Words& messages, Words& words) const override {
    checks_.encode(messages, words);
  }
  std::unique_ptr<Decoder> make_decoder() const override;
  std::vector<Fact> facts() const override { return facts_; }

 private:
  std::unique_ptr<SparseDecoder> make_error_decoder() const override;

  ShortChecks checks_;
  std::vector<std::uint32_t> positions_;  // by syndrome; n if there is none
  std::vector<Fact> facts_;
};

}  // namespace fecsim
