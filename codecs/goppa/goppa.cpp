#include <fmt/format.h>

#include <algorithm>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/algebra/field_matrix.hpp"
#include "fecsim/codecs/bounded/alternant.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/codecs/linear/message_layout.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"
#include "fecsim/core/support/lazy.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t max_goppa_degree = 128;
constexpr std::uint64_t max_listed_goppa_entries = 1 << 25;

bool is_square_free(const Field& field, const Polynomial& g) {
  return are_coprime(field, g, derivative(field, g));
}

/// At the elements 0 to count - 1.
std::vector<Element> values_of(const Field& field, const Polynomial& g, std::uint32_t count) {
  std::vector<Element> values(count);
  for (std::uint32_t i = 0; i < count; ++i) values[i] = evaluate(field, g, static_cast<Element>(i));
  return values;
}

// Counts the higher coefficients up. A constant term gives no root if they never take its value.
Polynomial least_goppa_polynomial(const Field& field, std::uint32_t t) {
  Polynomial g(t + 1);
  g[t] = 1;
  while (true) {
    g[0] = 0;
    std::vector<bool> is_taken(field.size());
    for (const Element value : values_of(field, g, field.size())) is_taken[value] = true;
    for (std::uint32_t constant = 1; constant < field.size(); ++constant) {
      g[0] = static_cast<Element>(constant);
      if (!is_taken[constant] && is_square_free(field, g)) return g;
    }
    std::uint32_t i = 1;
    for (; i < t && g[i] == field.order(); ++i) g[i] = 0;
    if (i == t)
      throw InputError(
          "every polynomial of degree 1 has a root; give t=2 or more, or g and a shorter n");
    ++g[i];
  }
}

/// Row j m + b has bit b of i^j / g(i), the top bit first.
Words goppa_checks(const Field& field, const std::vector<Element>& values, std::uint32_t t) {
  const unsigned m = field.degree();
  Words rows(std::size_t{t} * m, values.size());
  for (std::uint32_t i = 0; i < values.size(); ++i) {
    Element entry = field.divide(1, values[i]);
    for (std::uint32_t j = 0; j < t; ++j, entry = field.multiply(entry, static_cast<Element>(i))) {
      for (unsigned bit = 0; bit < m; ++bit) rows[j * m + bit].add(i, entry >> (m - 1 - bit) & 1);
    }
  }
  return rows;
}

struct GoppaDesign {
  GoppaDesign(Field chosen_field, Polynomial chosen_g, std::uint32_t n)
      : field(std::move(chosen_field)), g(std::move(chosen_g)), values(values_of(field, g, n)) {
    if (const auto root = std::ranges::find(values, 0); root != values.end())
      throw InputError(
          fmt::format("g has the root {}, which is a position", root - values.begin()));
    rows = goppa_checks(field, values, t());
    check_positions = row_reduce(rows);
    require_message_bits(n - check_positions.size());
  }

  std::uint32_t t() const { return g.size() - 1; }

  Field field;
  Polynomial g;
  std::vector<Element> values;
  Words rows;  // of H, reduced on the check positions
  std::vector<std::uint32_t> check_positions;
};

class Goppa final : public LinearCodec {
 public:
  Goppa(GoppaDesign design, std::uint32_t radius)
      : LinearCodec(describe(design, radius)), design_(std::move(design)) {}

  void encode(const Words& messages, Words& words) const override {
    for (std::size_t i = 0; i < messages.size(); ++i) {
      layout_.place(messages[i], words[i]);
      for (std::size_t row = 0; row < design_.check_positions.size(); ++row)
        words[i].add(design_.check_positions[row], dot_product(design_.rows[row], words[i]));
    }
  }
  std::unique_ptr<SparseDecoder> make_sparse_decoder() const override {
    return decoding_->make_decoder();
  }
  std::vector<Fact> facts() const override {
    return {{"m", std::int64_t{design_.field.degree()}},
            {"field_polynomial", fmt::format("0x{:X}", design_.field.polynomial())},
            {"goppa_polynomial", to_coefficient_list(design_.g)}};
  }
  std::optional<SparseWords> check_matrix() const override {
    if (design_.rows.size() * info().n > max_listed_goppa_entries) return std::nullopt;
    return to_sparse(goppa_checks(design_.field, design_.values, design_.t()));
  }

 private:
  static CodeInfo describe(const GoppaDesign& design, std::uint32_t radius) {
    const std::uint32_t n = design.values.size();
    CodeInfo code = bounded_distance_code(Field(1), n, n - design.check_positions.size(),
                                          2 * design.t() + 1, radius);
    code.message_positions = other_positions(design.check_positions, n);
    return code;
  }

  // A square-free g defines the same binary code as g^2, which gives twice the syndromes.
  AlternantDecoding make_decoding() const {
    const Field& field = design_.field;
    AlternantChecks checks{2 * design_.t()};
    for (const Element value : design_.values) {
      checks.locations.push_back(static_cast<Element>(checks.locations.size()));
      checks.multipliers.push_back(field.divide(1, field.multiply(value, value)));
    }
    return {info(), field, checks, Solver::euclid};
  }

  GoppaDesign design_;
  MessageLayout layout_{info()};
  Lazy<AlternantDecoding> decoding_{[this] { return make_decoding(); }};
};

Polynomial take_goppa_polynomial(Arguments& arguments, const Field& field) {
  if (!arguments.has("g")) {
    if (!arguments.has("t")) throw InputError("give t or g, as in goppa(m=10, t=50)");
    return least_goppa_polynomial(field, arguments.size("t"));
  }
  Polynomial g = read_polynomial(arguments, "g", field, max_goppa_degree);
  const std::uint32_t t = g.size() - 1;
  if (arguments.has("t") && arguments.size("t") != t)
    throw InputError(fmt::format("g has degree {}, which t must be", t));
  if (!is_square_free(field, g))
    throw InputError("g has a repeated factor, and must be square-free");
  arguments.set("t", std::int64_t{t});
  arguments.set("g", to_coefficient_list(g));
  if (t > 1 && g == least_goppa_polynomial(field, t)) arguments.omit("g");
  return g;
}

std::shared_ptr<const Codec> make_goppa(Arguments& arguments) {
  Field field = take_field(arguments, arguments.size("m"));
  const std::int64_t n = arguments.take_integer_or("n", field.size());
  if (n > field.size()) throw InputError(fmt::format("n can be at most 2^m = {}", field.size()));
  if (arguments.has("t") && 2 * arguments.integer("t") >= n)
    throw InputError(fmt::format("at this length, t can be at most {}", (n - 1) / 2));
  Polynomial g = take_goppa_polynomial(arguments, field);
  const std::uint32_t radius = take_radius(arguments, g.size() - 1);
  return std::make_shared<Goppa>(GoppaDesign(std::move(field), std::move(g), n), radius);
}

}  // namespace

void register_goppa(Registry& registry) {
  add_binary_code(
      registry,
      {"goppa",
       "binary Goppa code; corrects t errors with at most mt check bits",
       {Parameter::integer("m", 2, max_field_degree, "position i is the element i of GF(2^m)"),
        Parameter::integer("t", 1, max_goppa_degree, "errors to correct: the degree of g")
            .optional(),
        Parameter::integer("n", 3, max_alphabet_size, "length in bits; by default 2^m").optional(),
        Parameter::word("g",
                        "coefficients, the highest first; by default the least monic square-free "
                        "one without a root")
            .optional(),
        field_polynomial_parameter(), radius_parameter()},
       {"goppa(4,2)", "goppa(m=7, t=5, n=100)", "goppa(m=5, n=24, g=\"1 31\")"}},
      make_goppa);
}

}  // namespace fecsim
