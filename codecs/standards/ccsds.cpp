#include <fmt/format.h>

#include <array>

#include "fecsim/codecs/compositions/arrangement.hpp"
#include "fecsim/codecs/compositions/concatenation.hpp"
#include "fecsim/codecs/linear/codec_variant.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/core/registry.hpp"

// The concatenated code of CCSDS 131.0-B-2: the convolutional code of its section 3.3, and the
// Reed-Solomon code of 4.3 with E = 16.
namespace fecsim {
namespace {

using ByteMap = std::array<std::uint8_t, 256>;

/// Between the powers of alpha and Berlekamp's dual basis, in which the symbols are sent.
struct DualBasis {
  constexpr DualBasis() {
    constexpr std::array<std::uint8_t, 8> of_power{0x7B, 0xAF, 0x99, 0xFA, 0x86, 0xEC, 0xEF, 0x8D};
    for (unsigned value = 0; value < to.size(); ++value) {
      for (unsigned power = 0; power < of_power.size(); ++power)
        to[value] ^= (value >> power & 1) * of_power[power];
      from[to[value]] = value;
    }
  }

  ByteMap to{};
  ByteMap from{};
};

constexpr DualBasis dual_basis;

// The map takes zero to zero, so the padding of a word stays as it is.
void map_bytes(Words& words, const ByteMap& map) {
  for (std::byte& byte : std::as_writable_bytes(words.limbs()))
    byte = std::byte{map[std::to_integer<std::size_t>(byte)]};
}

void map_bytes(const SparseWords& words, const ByteMap& map, SparseWords& mapped) {
  for (std::size_t word = 0; word < words.size(); ++word) {
    for (const SparseSymbol symbol : words[word])
      mapped.add({symbol.position, map[symbol.value], symbol.erased});
    mapped.end_word();
  }
}

class DualBasisDecoder final : public SparseDecoder {
 public:
  explicit DualBasisDecoder(const Codec& rs) : decoder_(rs.make_sparse_decoder()) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    words_.clear();
    map_bytes(received, dual_basis.from, words_);
    decoding_.reset(received.size());
    decoder_->decode(words_, decoding_);
    map_bytes(decoding_.corrections, dual_basis.to, result.corrections);
    std::swap(result.verdicts, decoding_.verdicts);
  }

 private:
  std::unique_ptr<SparseDecoder> decoder_;
  SparseWords words_;
  SparseDecoding decoding_;
};

class DualBasisCode final : public LinearCodec {
 public:
  explicit DualBasisCode(CodecPointer rs) : LinearCodec(rs->info()), rs_(std::move(rs)) {}

  void encode(const Words& messages, Words& words) const override {
    Words in_powers = messages;
    map_bytes(in_powers, dual_basis.from);
    rs_->encode(in_powers, words);
    map_bytes(words, dual_basis.to);
  }
  std::unique_ptr<SparseDecoder> make_sparse_decoder() const override {
    return std::make_unique<DualBasisDecoder>(*rs_);
  }

 private:
  CodecPointer rs_;
};

CodecPointer make_ccsds(Arguments& arguments) {
  const NamedCodec rs =
      arguments.make_part("rs(255,223, poly=0x187, first_root=112, root_step=11)");
  const CodecPointer outer =
      interleave(std::make_shared<DualBasisCode>(rs.codec), arguments.size("depth"));
  const NamedCodec inner =
      arguments.make_part(fmt::format(R"(conv("171 133", {}))", outer->info().frame_bits()));
  const auto second_output = [](std::uint32_t position) { return position % 2; };
  return concatenate(outer, with_inverted_bits(inner.codec, second_output), false);
}

}  // namespace

void register_ccsds(Registry& registry) {
  registry.add_codec({"ccsds",
                      "space telemetry; interleaved rs(255,223) and the (171,133) code",
                      {Parameter::integer("depth", 1, 256, "Reed-Solomon words in a frame")
                           .or_else("5")
                           .always_shown()},
                      {"ccsds(depth=2)"},
                      2},
                     make_ccsds);
}

}  // namespace fecsim
