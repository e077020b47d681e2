#include "fecsim/codecs/operators/bit_image.hpp"

#include <bit>

#include "fecsim/codecs/compositions/regrouping.hpp"
#include "fecsim/codecs/compositions/weak_patterns.hpp"
#include "fecsim/core/words/encoding.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

// So many bits hit no more symbols, so every promise stays.
CodeInfo bit_image_info(const CodeInfo& part) {
  CodeInfo code = part;
  code.n = part.frame_bits();
  code.k = part.message_bits();
  code.symbol_bits = 1;
  code.bounded_distance &= part.symbol_bits == 1;
  code.soft_output = {};
  code.llr_grid.reset();
  code.transmission.inverted_bits = regrouped(part.transmission.inverted_bits, code.n, 1);
  code.message_positions.clear();
  for (std::uint32_t bit = 0; !part.message_positions.empty() && bit < code.k; ++bit)
    code.message_positions.push_back(
        part.message_positions[bit / part.symbol_bits] * part.symbol_bits + bit % part.symbol_bits);
  return code;
}

class BitImage final : public Composition {
 public:
  explicit BitImage(CodecPointer part)
      : Composition(bit_image_info(part->info())), part_(std::move(part)) {}

  void encode(const Words& messages, Words& words) const override {
    const CodeInfo& part = part_->info();
    const Words symbols = codewords_of(*part_, regrouped(messages, part.k, part.symbol_bits));
    words = regrouped(symbols, info().n, 1);
  }

  std::unique_ptr<FrameDecoder> make_frame_decoder() const override {
    return std::make_unique<Worker>(*part_);
  }

  std::vector<SparseSymbol> weak_pattern(WeakPatterns& patterns) const override {
    std::vector<SparseSymbol> pattern = patterns.draw(*part_);
    for (SparseSymbol& hit : pattern)
      hit = {(hit.position + 1) * part_->info().symbol_bits - 1 - std::countr_zero(hit.value)};
    return pattern;
  }

 private:
  class Worker final : public FrameDecoder {
   public:
    explicit Worker(const Codec& part)
        : part_(part.info()), decoder_(part), sum_(part_.frame_bits()) {}

    void decode_frames(const SparseWords& received, std::span<const Llr> llrs,
                       SparseDecoding& result) override {
      words_.clear();
      for (std::size_t word = 0; word < received.size(); ++word) {
        regroup(received[word], 1, part_.symbol_bits, sum_);
        words_.add(sum_.take());
        words_.end_word();
      }
      const SparseDecoding& decoding = decoder_.decode(words_, llrs);
      result.verdicts = decoding.verdicts;
      for (std::size_t word = 0; word < received.size(); ++word) {
        add_bits_of(decoding.corrections[word], result.corrections);
        if (!part_.systematic) add_bits_of(decoding.messages[word], result.messages);
      }
    }

   private:
    void add_bits_of(SparseWord symbols, SparseWords& words) {
      regroup(symbols, part_.symbol_bits, 1, sum_);
      add_values(sum_.take(), words);
    }

    const CodeInfo& part_;
    ComponentDecoder decoder_;
    SparseSum sum_;
    SparseWords words_;
  };

  CodecPointer part_;
};

}  // namespace

CodecPointer bit_image(CodecPointer code) {
  return std::make_shared<BitImage>(std::move(code));
}

}  // namespace fecsim
