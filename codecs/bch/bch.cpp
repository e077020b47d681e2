#include "fecsim/codecs/bch/closed_form.hpp"
#include "fecsim/codecs/bch/general_form.hpp"
#include "fecsim/codecs/bch/sizes.hpp"
#include "fecsim/codecs/bounded/alternant.hpp"
#include "fecsim/codecs/linear/cyclic_encoder.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/codecs/lookup/pair_table.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"
#include "fecsim/core/support/lazy.hpp"

namespace fecsim {
namespace {

class Bch final : public BinaryLinearCodec {
 public:
  explicit Bch(BchDesign design)
      : BinaryLinearCodec(bounded_distance_code(
            design.n(), design.k, 2 * design.t + (design.extended ? 2 : 1), design.radius)),
        design_(std::move(design)) {}

  void encode(const Words& messages, Words& words) const override {
    has_table() ? checks_->encode(messages, words) : divide(messages, words);
  }

  std::unique_ptr<Decoder> make_decoder() const override {
    auto general = BinaryLinearCodec::make_decoder();
    return has_table() ? table_->make_decoder(std::move(general)) : std::move(general);
  }

  std::vector<Fact> facts() const override {
    return cyclic_code_facts(design_.field, to_hex(generator()));
  }

 private:
  std::unique_ptr<SparseDecoder> make_error_decoder() const override {
    if (has_table()) return table_->make_sparse_decoder();
    return has_closed_form() ? closed_form_->make_decoder() : general_form_->make_decoder();
  }

  bool has_closed_form() const { return design_.solver == Solver::automatic && design_.t <= 2; }
  bool has_table() const {
    return has_closed_form() && info().n <= PairTable::max_length &&
           info().n - info().k <= PairTable::max_check_bits;
  }

  void divide(const Words& messages, Words& words) const {
    encoder_->encode(messages, words);
    if (design_.extended) add_parity_bits(words);
  }

  ShortChecks make_checks() const {
    const std::uint32_t k = info().k;
    Words units(k, k), words(k, info().n);
    for (std::uint32_t i = 0; i < k; ++i) units[i].add(i, 1);
    divide(units, words);
    std::vector<std::uint32_t> columns(k);
    for (std::uint32_t i = 0; i < k; ++i) columns[i] = words[i].bits(k, info().n - k);
    return {std::move(columns), info().n - k};
  }

  Polynomial generator() const { return bch_generator(design_.field, design_.t); }

  BchDesign design_;
  Lazy<CyclicEncoder> encoder_{[this] { return CyclicEncoder(Field(1), generator()); }};
  Lazy<ShortChecks> checks_{[this] { return make_checks(); }};
  Lazy<PairTable> table_{[this] { return PairTable(*checks_, design_.radius); }};
  Lazy<BchClosedForm> closed_form_{[this] { return BchClosedForm(design_); }};
  Lazy<BchGeneralForm> general_form_{[this] { return BchGeneralForm(design_); }};
};

/// Decoded as the words of a Reed-Solomon code whose symbols all lie in the prime field.
class GeneralBch final : public LinearCodec {
 public:
  GeneralBch(GeneralBchDesign design, Field symbols)
      : LinearCodec(bounded_distance_code(symbols, design.n, design.n - design.size.checks,
                                          design.size.run + 1, design.radius)),
        design_(std::move(design)),
        symbols_(std::move(symbols)) {}

  void encode(const Words& messages, Words& words) const override {
    if (is_binary()) return encoder_->encode(messages, words);
    encode_by_division(symbols_, *generator_, messages, words);
  }
  std::unique_ptr<SparseDecoder> make_sparse_decoder() const override {
    return decoding_->make_decoder();
  }
  std::vector<Fact> facts() const override {
    return cyclic_code_facts(design_.field,
                             is_binary() ? to_hex(*generator_) : to_coefficient_list(*generator_));
  }

 private:
  bool is_binary() const { return symbols_.size() == 2; }

  GeneralBchDesign design_;
  Field symbols_;
  Lazy<Polynomial> generator_{
      [this] { return bch_generator(design_.field, design_.size.t, design_.roots); }};
  Lazy<CyclicEncoder> encoder_{[this] { return CyclicEncoder(symbols_, *generator_); }};
  Lazy<AlternantDecoding> decoding_{[this] {
    return AlternantDecoding(
        info(), design_.field,
        AlternantChecks::of_cyclic_code(design_.field, design_.n, design_.size.run,
                                        design_.roots.first, design_.roots.step),
        design_.solver);
  }};
};

std::shared_ptr<const Codec> make_bch(Arguments& arguments) {
  if (is_binary_narrow_sense(arguments)) return std::make_shared<Bch>(design_bch(arguments));
  return std::make_shared<GeneralBch>(design_general_bch(arguments),
                                      Field::of_size(arguments.size("q")));
}

}  // namespace

void register_bch(Registry& registry) {
  constexpr std::int64_t longest = 1 << max_field_degree;
  add_binary_code(
      registry,
      {"bch",
       "BCH, of any length; binary and narrow-sense by default; give k or t",
       {Parameter::integer("n", 3, longest, "length in symbols").unnamed(),
        Parameter::integer("k", 1, longest, "message symbols").optional().unnamed(),
        Parameter::integer("t", 1, longest / 2, "errors to correct, at least").optional(),
        field_degree_parameter(), field_polynomial_parameter(),
        Parameter::boolean("extended", "append a parity bit, which n includes"), radius_parameter(),
        solver_parameter()},
       {"bch(255,239)", "bch(n=100, t=5)", "bch(32,21, extended=true)", "bch(31,21, correct=1)",
        "bch(63,45, solver=euclid)", "bch(64,45, extended=true, solver=pgz)",
        "bch(40,32, m=8, poly=0x187)", "bch(63,45, decoder=chase)",
        "bch(64,36, extended=true, decoder=osd)", "bch(31,21, decoder=orbgrand, max_queries=2000)",
        "bch(n=26, t=2, q=3)", "bch(n=21, t=2, m=6, root_step=3)", "bch(n=30, t=2, first_root=0)"}},
      make_bch,
      {Parameter::integer("q", 2, longest,
                          "the symbols are GF(q) for a prime q, and the roots lie in GF(q^m)")
           .or_else("2"),
       Parameter::integer("first_root", -longest, longest,
                          "the roots are a^(root_step * (first_root + j))")
           .or_else("1"),
       Parameter::integer("root_step", 1, longest, "see first_root").or_else("1")});
}

}  // namespace fecsim
