#include "fecsim/codecs/compositions/arrangement.hpp"
#include "fecsim/codecs/compositions/concatenation.hpp"
#include "fecsim/codecs/linear/codec_variant.hpp"
#include "fecsim/core/registry.hpp"

// The Cross-Interleaved Reed-Solomon Code of ECMA-130, annex C, from the input of the C2 encoder to
// the F2-frames.
namespace fecsim {
namespace {

constexpr std::uint32_t frame_bytes = 32;

constexpr bool is_q_parity(std::uint32_t position) {
  return position >= 12 && position < 16;
}

/// rs(28,24) with its parity in the middle of the word.
class C2Code final : public CodecVariant {
 public:
  explicit C2Code(const CodecPointer& rs) : CodecVariant(describe(rs->info()), rs) {}

  // Any 24 symbols fix a word, so the decoder finds the parity as four erasures.
  void encode(const Words& messages, Words& words) const override {
    WordBatch batch{std::move(words), Words(messages.size(), info().n), {}, {}, {}};
    for (std::size_t word = 0; word < messages.size(); ++word) {
      for (std::uint32_t i = 0, next = 0; i < info().n; ++i) {
        is_q_parity(i) ? batch.erased[word].add(i, 1)
                       : batch.words[word].add(i, messages[word][next++]);
      }
    }
    batch.verdicts.reset(messages.size());
    base().make_decoder()->decode(batch);
    words = std::move(batch.words);
  }

 private:
  static CodeInfo describe(CodeInfo code) {
    for (std::uint32_t i = 0; i < code.n; ++i) {
      if (!is_q_parity(i)) code.message_positions.push_back(i);
    }
    return code;
  }
};

CodecPointer make_circ(Arguments& arguments) {
  const auto c2 =
      std::make_shared<C2Code>(arguments.make_part("rs(28,24, m=8, first_root=0)").codec);
  const CodecPointer c1 = with_inverted_bits(
      arguments.make_part("rs(32,28, m=8, first_root=0, correct=1)").codec,
      [](std::uint32_t position) { return is_q_parity(position) || position >= 28 ? 0xFF : 0; });
  const CodecPointer words = concatenate(interleave_forney(c2, 28, 4), c1, true);
  // The even bytes leave a frame late, so that two neighbours never fall into one C1 word.
  return arrange(words, 1, Counted::their_parts, [n = words->info().n](auto, auto position) {
    return position % 2 == 0 ? (position + frame_bytes) % n : position;
  });
}

}  // namespace

void register_circ(Registry& registry) {
  registry.add_codec({"circ", "the CD's code; cross-interleaved Reed-Solomon", {}, {"circ"}, 2},
                     make_circ);
}

}  // namespace fecsim
