#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/block_ldpc/decoder.hpp"
#include "fecsim/codecs/block_ldpc/encoder.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"
#include "fecsim/core/support/lazy.hpp"

namespace fecsim {
namespace {

// Where all codewords have even weight, the distance is one more.
std::uint32_t distance_of(const BlockOptions& options) {
  return 2 * options.t + (!options.bch_detection || options.parity ? 2 : 1);
}

class BlockLdpc final : public BinaryLinearCodec {
 public:
  explicit BlockLdpc(std::unique_ptr<const BlockCode> code)
      : BinaryLinearCodec(
            bounded_distance_code(code->columns.size(), code->message_positions.size(),
                                  distance_of(code->structure.options), code->structure.options.t,
                                  code->message_positions)),
        code_(std::move(code)) {}

  void encode(const Words& messages, Words& words) const override {
    encoder_->encode(messages, words);
  }

  std::vector<Fact> facts() const override {
    const BlockStructure& structure = code_->structure;
    return {{"m", std::int64_t{structure.options.m}},
            {"wr", std::int64_t{structure.options.wr}},
            {"blocks", static_cast<std::int64_t>(structure.blocks.size())}};
  }

  std::optional<SparseWords> check_matrix() const override {
    const BlockStructure& structure = code_->structure;
    SparseWords columns;
    for (const std::uint32_t column : code_->columns) {
      structure.add_column(column, columns);
      columns.end_word();
    }
    const std::size_t identity_rows = structure.options.bch_detection ? 0 : structure.blocks.size();
    return transpose(columns, code_->solver.syndrome_bits() + identity_rows);
  }

 private:
  std::unique_ptr<SparseDecoder> make_error_decoder() const override {
    return decoding_->make_decoder();
  }

  std::unique_ptr<const BlockCode> code_;
  Lazy<BlockEncoder> encoder_{[this] { return BlockEncoder(*code_); }};
  Lazy<BlockDecoding> decoding_{[this] { return BlockDecoding(*code_); }};
};

}  // namespace

void register_block_ldpc(Registry& registry) {
  add_binary_code(
      registry,
      {"block-ldpc",
       "long, decoded in a small field; corrects t errors in GF(2^m); give wr or k",
       {Parameter::integer("m", 3, max_field_degree, "a block has 2^m - 1 bits"),
        Parameter::integer("wr", 1, 1000,
                           "blocks that share a row; for t = 2 there are wr(wr+1)/2 blocks")
            .optional(),
        Parameter::choice("inner", {"bch", "modified"},
                          "the code within a block; bch needs an odd m")
            .always_shown(),
        Parameter::choice("detection", {"identity", "bch"},
                          "a parity bit for each block, or a second BCH code")
            .always_shown(),
        Parameter::integer("t", 2, max_block_errors, "errors to correct").or_else("2"),
        Parameter::boolean("parity",
                           "with detection=bch, one more check that detects t + 1 errors"),
        Parameter::integer("k", 1, max_frame_bits,
                           "message bits; picks the smallest wr and shortens")
            .optional()},
       {"block-ldpc(m=5, wr=8)",
        "block-ldpc(m=4, k=128, inner=modified, detection=bch, parity=true)",
        "block-ldpc(m=3, wr=3, t=3)", "block-ldpc(m=7, k=300, detection=bch, t=3)"}},
      [](Arguments& arguments) {
        return std::make_shared<BlockLdpc>(design_block_code(arguments));
      });
}

}  // namespace fecsim
