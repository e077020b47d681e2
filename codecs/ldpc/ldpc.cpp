#include <fmt/core.h>

#include <algorithm>

#include "fecsim/codecs/algebra/linear_codec.hpp"
#include "fecsim/codecs/algebra/regular_matrix.hpp"
#include "fecsim/codecs/ldpc/bit_flipping.hpp"
#include "fecsim/core/lazy.hpp"
#include "fecsim/core/registry.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t max_regular_ones = 1 << 24;

CodeInfo regular_info(std::uint32_t wc, std::uint32_t wr) {
  CodeInfo info =
      bounded_distance_code(regular_columns(wc, wr), regular_columns(wc, wr - 1), wc + 1, wc / 2);
  info.detects = info.corrects;  // majority logic may flip any number of bits
  info.bounded_distance = false;
  return info;
}

class RegularLdpc final : public BinaryLinearCodec {
 public:
  RegularLdpc(std::uint32_t wc, std::uint32_t wr)
      : BinaryLinearCodec(regular_info(wc, wr)),
        graph_([wc, wr] { return TannerGraph(regular_matrix(wc, wr), regular_rows(wc, wr)); }) {}

  // G = [I | Reg(wc, wr - 1)^T], and that matrix is the first k columns of H.
  void encode(const Words& messages, Words& words) const override {
    const SparseWords& columns = graph_->columns;
    for (std::size_t i = 0; i < messages.size(); ++i) {
      const Word word = words[i];
      add_word(messages[i], word);
      for_each_one(messages[i], [&](std::uint32_t bit) {
        for (const SparseSymbol check : columns[bit])
          word.add_bits(info().k + check.position, 1, 1);
      });
    }
  }

  std::optional<SparseWords> check_matrix() const override { return graph_->rows; }

 private:
  std::unique_ptr<SparseDecoder> make_error_decoder() const override {
    return make_majority_decoder(*graph_);
  }

  Lazy<TannerGraph> graph_;
};

std::shared_ptr<const Codec> make_regular_ldpc(Arguments& arguments) {
  const std::uint32_t wc = arguments.size("wc");
  const std::uint32_t wr = arguments.size("wr");
  if (regular_columns(wc, wr) > max_regular_ones / wc) {
    throw InputError(fmt::format("H would have more than the limit of {} ones; lower wc or wr",
                                 max_regular_ones));
  }
  return std::make_shared<RegularLdpc>(wc, wr);
}

}  // namespace

void register_ldpc(Registry& registry) {
  registry.add_codec({"reg-ldpc",
                      "recursive regular LDPC code without 4-cycles, of distance wc + 1",
                      {Parameter::integer("wc", 1, 1000, "ones in each column of H"),
                       Parameter::integer("wr", 2, 10'000, "ones in each row of H")},
                      {"reg-ldpc(wc=4, wr=5)", "reg-ldpc(wc=3, wr=4)"}},
                     make_regular_ldpc);
}

}  // namespace fecsim
