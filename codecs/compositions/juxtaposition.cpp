#include "fecsim/codecs/compositions/juxtaposition.hpp"

#include <algorithm>
#include <array>

#include "fecsim/codecs/compositions/weak_patterns.hpp"

namespace fecsim {
namespace {

CodeInfo juxtaposed_info(const CodeInfo& a, const CodeInfo& b) {
  const auto is_blind_to_flat = [](const CodeInfo& code) {
    return !code.takes_llrs || code.ignores_flat_llrs;
  };
  const bool takes_erasures = a.takes_erasures || b.takes_erasures;
  CodeInfo frame{
      .n = a.n + b.n,
      .k = a.k + b.k,
      .symbol_bits = a.symbol_bits,
      .corrects = std::min(a.corrects, b.corrects),
      .detects = std::min(a.detects, b.detects),
      .fills = takes_erasures ? std::min(a.survives_erasures(), b.survives_erasures()) : 0,
      .distance = std::min(a.distance, b.distance),
      .codeword_independent = a.codeword_independent && b.codeword_independent,
      .takes_erasures = takes_erasures,
      .takes_llrs = a.takes_llrs || b.takes_llrs,
      .ignores_flat_llrs = is_blind_to_flat(a) && is_blind_to_flat(b),
      .systematic = a.systematic && b.systematic,
      .erasures = {std::min(a.survives_mix(), b.survives_mix()),
                   a.erasures.never_guesses && b.erasures.never_guesses},
      .alphabet = a.alphabet};
  for (std::uint32_t i = 0; frame.systematic && i < frame.k; ++i)
    frame.message_positions.push_back(i < a.k ? a.message_position(i)
                                              : a.n + b.message_position(i - a.k));
  return frame;
}

class Juxtaposition final : public Composition {
 public:
  Juxtaposition(const CodecPointer& first, const CodecPointer& second)
      : Composition(juxtaposed_info(first->info(), second->info())),
        sides_{{{first, 0, 0}, {second, first->info().n, first->info().k}}} {}

  void encode(const Words& messages, Words& frames) const override {
    const unsigned bits = info().symbol_bits;
    for (const Side& side : sides_) {
      const CodeInfo& code = side.codec->info();
      Words contents(messages.size(), code.k, bits);
      Words words(messages.size(), code.n, bits);
      for (std::size_t i = 0; i < messages.size(); ++i)
        add_bit_range(messages[i], std::size_t{side.in_message} * bits, contents[i], 0,
                      code.message_bits());
      side.codec->encode(contents, words);
      for (std::size_t i = 0; i < messages.size(); ++i)
        add_bit_range(words[i], 0, frames[i], std::size_t{side.in_frame} * bits, code.frame_bits());
    }
  }

  std::unique_ptr<FrameDecoder> make_frame_decoder() const override {
    return std::make_unique<Worker>(*this);
  }

  std::vector<SparseSymbol> weak_pattern(WeakPatterns& patterns) const override {
    const Side& side = sides_.at(patterns.pick(sides_.size()));
    std::vector<SparseSymbol> pattern = patterns.draw(*side.codec);
    for (SparseSymbol& error : pattern) error.position += side.in_frame;
    return pattern;
  }

 private:
  struct Side {
    CodecPointer codec;
    std::uint32_t in_frame;
    std::uint32_t in_message;
  };

  class Worker final : public FrameDecoder {
   public:
    explicit Worker(const Juxtaposition& code)
        : code_(code),
          decoders_{ComponentDecoder(*code.sides_[0].codec),
                    ComponentDecoder(*code.sides_[1].codec)} {}

    void decode_frames(const SparseWords& received, std::span<const Llr> llrs,
                       SparseDecoding& result) override {
      const std::array decodings{&decode_side(0, received, llrs), &decode_side(1, received, llrs)};
      for (std::size_t frame = 0; frame < received.size(); ++frame) {
        result.verdicts.statuses[frame] = std::max(decodings[0]->verdicts.statuses[frame],
                                                   decodings[1]->verdicts.statuses[frame]);
        for (const std::size_t i : {0, 1}) {
          for (const SparseSymbol fix : decodings[i]->corrections[frame])
            result.corrections.add({code_.sides_[i].in_frame + fix.position, fix.value});
          for (const SparseSymbol symbol :
               code_.info().systematic ? SparseWord() : decoders_[i].message(frame)) {
            if (symbol.value != 0)
              result.messages.add({code_.sides_[i].in_message + symbol.position, symbol.value});
          }
        }
        result.corrections.end_word();
        if (!code_.info().systematic) result.messages.end_word();
      }
    }

   private:
    const SparseDecoding& decode_side(std::size_t index, const SparseWords& received,
                                      std::span<const Llr> llrs) {
      const Side& side = code_.sides_[index];
      const CodeInfo& code = side.codec->info();
      SparseWords& words = words_[index];
      words.clear();
      llrs_.clear();
      for (std::size_t frame = 0; frame < received.size(); ++frame) {
        for (const SparseSymbol symbol : received[frame]) {
          if (symbol.position - side.in_frame < code.n)
            words.add({symbol.position - side.in_frame, symbol.value, symbol.erased});
        }
        words.end_word();
        if (llrs.empty() || !code.takes_llrs) continue;
        const auto own = llrs.subspan((frame * code_.info().n + side.in_frame) * code.symbol_bits,
                                      code.frame_bits());
        llrs_.insert(llrs_.end(), own.begin(), own.end());
      }
      return decoders_[index].decode(words, llrs_);
    }

    const Juxtaposition& code_;
    std::array<ComponentDecoder, 2> decoders_;
    std::array<SparseWords, 2> words_;
    std::vector<Llr> llrs_;
  };

  std::array<Side, 2> sides_;
};

}  // namespace

CodecPointer juxtapose(const CodecPointer& first, const CodecPointer& second) {
  return std::make_shared<Juxtaposition>(first, second);
}

}  // namespace fecsim
