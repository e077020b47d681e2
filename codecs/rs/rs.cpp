#include <fmt/format.h>

#include <numeric>

#include "fecsim/codecs/bounded/alternant.hpp"
#include "fecsim/codecs/linear/cyclic_encoder.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/codecs/rs/byte_form.hpp"
#include "fecsim/core/registry.hpp"
#include "fecsim/core/support/lazy.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t max_rs_checks = 8192;

class ReedSolomon final : public LinearCodec {
 public:
  explicit ReedSolomon(RsDesign design)
      : LinearCodec(bounded_distance_code(design.field, design.n, design.k, design.num_checks() + 1,
                                          design.radius)),
        design_(std::move(design)) {}

  void encode(const Words& messages, Words& words) const override {
    if (info().alphabet.is_bits()) return encoder_->encode(messages, words);
    encode_by_division(design_.field, *generator_, messages, words);
  }

  std::unique_ptr<SparseDecoder> make_sparse_decoder() const override {
    const bool fits_bytes =
        info().alphabet.is_bits() && design_.field.degree() <= RsByteForm::max_degree;
    return fits_bytes && design_.solver == Solver::automatic ? byte_form_->make_decoder()
                                                             : textbook_form_->make_decoder();
  }

  std::vector<Fact> facts() const override {
    return cyclic_code_facts(design_.field, to_coefficient_list(*generator_));
  }

 private:
  Polynomial make_generator() const {
    std::vector<std::uint32_t> roots(design_.num_checks());
    for (std::uint32_t j = 0; j < roots.size(); ++j) {
      roots[j] = design_.field.reduce(std::int64_t{design_.root_step} * (design_.first_root + j));
    }
    return polynomial_with_roots(design_.field, roots);
  }

  RsDesign design_;
  Lazy<Polynomial> generator_{[this] { return make_generator(); }};
  Lazy<CyclicEncoder> encoder_{[this] { return CyclicEncoder(design_.field, *generator_); }};
  Lazy<RsByteForm> byte_form_{[this] { return RsByteForm(design_); }};
  Lazy<AlternantDecoding> textbook_form_{[this] {
    return AlternantDecoding(
        info(), design_.field,
        AlternantChecks::of_cyclic_code(design_.field, design_.n, design_.num_checks(),
                                        design_.first_root, design_.root_step),
        design_.solver);
  }};
};

std::uint32_t take_message_size(Arguments& arguments, std::uint32_t n) {
  if (!arguments.has("k")) {
    if (!arguments.has("t")) throw InputError("give k or t, as in rs(255,223) or rs(n=255, t=16)");
    if (2 * arguments.size("t") >= n)
      throw InputError(fmt::format("at this length, t can be at most {}", (n - 1) / 2));
    arguments.set("k", std::int64_t{n - 2 * arguments.size("t")});
  }
  const std::uint32_t k = arguments.size("k");
  if (k >= n) throw InputError(fmt::format("k must be below n = {}", n));
  if (arguments.has("t") && arguments.size("t") != (n - k) / 2)
    throw InputError(fmt::format(
        "k and t disagree: this k gives t = {}; correct= lowers the radius", (n - k) / 2));
  arguments.omit("t");
  return k;
}

// Papers write rs(n,k,t) and rs(n,k,d), where the third place here is that of m.
void note_third_size(const Arguments& arguments, std::uint32_t n, std::uint32_t k, unsigned m) {
  const bool is_t = m == (n - k) / 2;
  if (!arguments.is_unnamed("m") || m == smallest_field_degree(n) || (!is_t && m != n - k + 1))
    return;
  arguments.note(
      fmt::format("rs({0},{1},{2}): built with m = {2}, so symbols have {2} bits; {3} is {2} "
                  "anyway, and for the usual field, with m = {4}, write rs({0},{1})",
                  n, k, m, is_t ? "t" : "the distance", smallest_field_degree(n)));
}

/// A power of two for q stands for m.
Field take_rs_field(Arguments& arguments, std::uint32_t n, std::uint32_t k) {
  if (arguments.has("q")) {
    Field field = Field::of_size(arguments.size("q"));
    if (n >= field.size())
      throw InputError(fmt::format("GF({}) allows a length of {}; grs takes n = q too",
                                   field.size(), field.order()));
    if (field.characteristic() != 2) {
      refuse_beside_q(arguments, {"m", "poly"});
      return field;
    }
    if (arguments.has("m") && arguments.size("m") != field.degree())
      throw InputError("m and q disagree; give one of them");
    arguments.set("m", std::int64_t{field.degree()});
    arguments.omit("q");
  }
  Field field = take_field(arguments, take_field_degree(arguments, n));
  note_third_size(arguments, n, k, field.degree());
  return field;
}

std::shared_ptr<const Codec> make_reed_solomon(Arguments& arguments) {
  const std::uint32_t n = arguments.size("n");
  const std::uint32_t k = take_message_size(arguments, n);
  if (n - k > max_rs_checks)
    throw InputError(fmt::format("n - k can be at most {}", max_rs_checks));
  Field field = take_rs_field(arguments, n, k);
  const std::uint32_t first_root = field.reduce(arguments.integer("first_root"));
  const std::uint32_t root_step = field.reduce(arguments.integer("root_step"));
  if (std::gcd(root_step, field.order()) != 1) {
    throw InputError(
        fmt::format("root_step must share no factor with q - 1 = {}, or positions "
                    "would have the same location",
                    field.order()));
  }
  arguments.set("first_root", std::int64_t{first_root});
  arguments.set("root_step", std::int64_t{root_step});
  const std::uint32_t radius = take_radius(arguments, (n - k) / 2);
  return std::make_shared<ReedSolomon>(RsDesign{std::move(field), n, k, first_root, root_step,
                                                radius,
                                                parse_solver(arguments.text("solver"), radius)});
}

}  // namespace

void register_rs(Registry& registry) {
  constexpr std::int64_t most = (1 << max_field_degree) - 1;
  registry.add_codec(
      {"rs",
       "Reed-Solomon; corrects e errors and s erasures when 2e + s <= n - k",
       {Parameter::integer("n", 2, most, "length in symbols").unnamed(),
        Parameter::integer("k", 1, most, "message symbols").optional().unnamed(),
        field_degree_parameter(), field_polynomial_parameter(),
        Parameter::integer("first_root", -most, most,
                           "the roots are a^(root_step * (first_root + j))")
            .or_else("1"),
        Parameter::integer("root_step", 1, most, "see first_root").or_else("1"), radius_parameter(),
        solver_parameter(),
        Parameter::integer("t", 1, most / 2, "errors to correct, in place of k").optional(),
        Parameter::integer("q", 3, max_alphabet_size,
                           "the field is GF(q), in place of m; any prime power above n")
            .optional()},
       {"rs(255,223)", "rs(255,223, poly=0x187, first_root=112, root_step=11)", "rs(12,7)",
        "rs(544,514)", "rs(32,28, m=8, correct=1)", "rs(63,50, solver=euclid)",
        "rs(20,10, m=16, solver=pgz)", "rs(26,19, q=27, first_root=0, root_step=5)",
        "rs(10,4, q=11, solver=euclid)", "rs(20,12, q=25, solver=pgz)"}},
      make_reed_solomon);
}

}  // namespace fecsim
