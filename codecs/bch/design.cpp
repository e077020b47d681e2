#include "fecsim/codecs/bch/design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "fecsim/codecs/bch/sizes.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t max_general_checks = 8192;

/// The t of the code with these sizes over GF(2^m), if there is one.
std::optional<std::uint32_t> find_code(std::uint32_t length, std::uint32_t k, unsigned m) {
  if (m > max_field_degree) return std::nullopt;
  for (const BchSize size : bch_sizes(m)) {
    if (k + size.checks == length) return size.t;
  }
  return std::nullopt;
}

bool has_code(std::uint32_t length, std::uint32_t k) {
  return find_code(length, k, smallest_field_degree(length)).has_value();
}

/// Standards shorten codes far, so their field is often larger than the length needs. With t = 1,
/// any n - k would fit some field.
std::string describe_other_fields(std::uint32_t length, std::uint32_t k, unsigned own) {
  if (own == 0) return "";
  std::vector<std::string> fields;
  for (unsigned m = smallest_field_degree(length); m <= max_field_degree; ++m) {
    if (const auto t = find_code(length, k, m); t > 1U && m != own)
      fields.push_back(fmt::format("m={} (t = {})", m, *t));
  }
  return fields.empty() ? "" : "; these sizes exist with " + join(fields, " or ");
}

/// The codes that leave room for a message in `length` bits.
struct Choices {
  std::uint32_t n;
  std::uint32_t length;
  unsigned m;  // zero unless the code is binary and narrow-sense
  std::vector<BchSize> sizes;

  std::string describe(BchSize size) const {
    return fmt::format("k = {} (t = {})", length - size.checks, size.t);
  }

  BchSize with_k(std::uint32_t k) const {
    const auto found = std::find_if(sizes.begin(), sizes.end(),
                                    [&](BchSize size) { return length - size.checks <= k; });
    if (found != sizes.end() && length - found->checks == k) return *found;
    std::vector<std::string> nearest;
    if (found != sizes.end()) nearest.push_back(describe(*found));
    if (found != sizes.begin()) nearest.push_back(describe(*(found - 1)));
    throw InputError(fmt::format("no BCH code of length {} has k = {}; nearest {} {}{}", n, k,
                                 nearest.size() > 1 ? "are" : "is", join(nearest, " and "),
                                 describe_other_fields(length, k, m)));
  }

  BchSize with_t(std::uint32_t t) const {
    for (const BchSize size : sizes) {
      if (size.t >= t) return size;
    }
    throw InputError(fmt::format("no BCH code of length {} corrects {} errors; the strongest is {}",
                                 n, t, describe(sizes.back())));
  }
};

BchSize choose_size(const Arguments& arguments, std::uint32_t length, unsigned m,
                    std::vector<BchSize> sizes) {
  Choices choices{arguments.size("n"), length, m, std::move(sizes)};
  std::erase_if(choices.sizes, [&](BchSize size) { return size.checks >= length; });
  if (choices.sizes.empty()) {
    if (m == 0) throw InputError(fmt::format("length {} leaves no room beside the checks", length));
    throw InputError(fmt::format("length {} leaves no room beside the {} check bits of GF(2^{})",
                                 choices.n, m + choices.n - length, m));
  }
  if (!arguments.has("k")) {
    if (!arguments.has("t")) throw InputError("give k or t, as in bch(255,239) or bch(n=255, t=2)");
    return choices.with_t(arguments.size("t"));
  }
  const BchSize size = choices.with_k(arguments.size("k"));
  if (arguments.has("t") && choices.with_t(arguments.size("t")).t != size.t) {
    throw InputError(fmt::format("k and t disagree; choose {} or {}{}", choices.describe(size),
                                 choices.describe(choices.with_t(arguments.size("t"))),
                                 describe_other_fields(length, arguments.size("k"), m)));
  }
  return size;
}

void refuse_unmarked_extension(const Arguments& arguments) {
  const std::uint32_t n = arguments.size("n");
  if (!std::has_single_bit(n) || !arguments.has("k") || arguments.has("m") ||
      degree_of_field_polynomial(arguments) > std::bit_width(n - 1))
    return;
  if (has_code(n, arguments.size("k")) || !has_code(n - 1, arguments.size("k"))) return;
  throw InputError("these are the sizes of an extended BCH code; add extended=true");
}

// Tables of BCH codes list generator polynomials, so users pass those for the field's.
void refuse_generator_as_field(const Arguments& arguments, std::uint32_t check_bits, unsigned m) {
  if (!arguments.has("poly")) return;
  const auto polynomial = static_cast<std::uint64_t>(arguments.integer("poly"));
  if (check_bits == m || std::bit_width(polynomial) != check_bits + 1) return;
  throw InputError(fmt::format(
      "poly=0x{:X} has degree {} = n - k, so it is a generator polynomial and not the field's; "
      "leave poly out, or give the primitive polynomial of GF(2^{}), such as 0x{:X}",
      polynomial, check_bits, m, default_field_polynomial(m)));
}

// That comes before poly is let to choose a larger field.
void refuse_generator_of_smallest_field(const Arguments& arguments, std::uint32_t length) {
  const unsigned m = smallest_field_degree(length);
  if (m > max_field_degree || !arguments.has("poly")) return;
  for (const BchSize size : bch_sizes(m)) {
    if (arguments.has("k") ? arguments.size("k") + size.checks == length
                           : arguments.has("t") && size.t >= arguments.size("t"))
      return refuse_generator_as_field(arguments, size.checks, m);
  }
}

/// The field of the roots: by default the smallest in which they allow the length.
Field take_root_field(Arguments& arguments, std::uint32_t n) {
  const std::uint32_t q = arguments.size("q");
  if (Field::of_size(q).degree() != 1)
    throw InputError(
        fmt::format("q must be a prime; over GF({0}), use rs or cyclic with q={0}", q));
  if (q != 2) refuse_beside_q(arguments, {"poly"});
  const auto size_of = [q](unsigned m) { return std::pow(q, m); };
  const auto length_in = [&](unsigned m) {
    return BchRoots{q, static_cast<std::uint32_t>(size_of(m)) - 1, 1, arguments.size("root_step")}
        .period();
  };
  unsigned least = 1;
  while (size_of(least) <= max_alphabet_size && length_in(least) < n) ++least;
  if (const auto degree = degree_of_field_polynomial(arguments); degree && !arguments.has("m"))
    arguments.set("m", std::int64_t{*degree});
  const auto m = static_cast<unsigned>(arguments.take_integer_or("m", least));
  if (size_of(m) > max_alphabet_size) {
    throw InputError(fmt::format("the roots would lie in GF({}^{}), and the limit is {} elements",
                                 q, m, max_alphabet_size));
  }
  if (length_in(m) < n) {
    throw InputError(fmt::format("in GF({}^{}), a^root_step has the order {}, which n cannot pass",
                                 q, m, length_in(m)));
  }
  return q == 2 ? take_field(arguments, m) : Field::of_size(static_cast<std::uint32_t>(size_of(m)));
}

}  // namespace

bool is_binary_narrow_sense(const Arguments& arguments) {
  return arguments.size("q") == 2 && arguments.integer("first_root") == 1 &&
         arguments.size("root_step") == 1;
}

GeneralBchDesign design_general_bch(Arguments& arguments) {
  if (arguments.boolean("extended"))
    throw InputError("extended is for binary narrow-sense codes; write extend(bch(...))");
  const std::uint32_t n = arguments.size("n");
  Field field = take_root_field(arguments, n);
  BchRoots roots{field.characteristic(), field.order(), 0, arguments.size("root_step")};
  const std::int64_t period = roots.period();
  roots.first = (arguments.integer("first_root") % period + period) % period;
  const BchSize size = choose_size(arguments, n, 0, bch_sizes(roots));
  if (size.checks > max_general_checks)
    throw InputError(fmt::format("with these roots, n - k can be at most {}", max_general_checks));
  arguments.set("first_root", std::int64_t{roots.first});
  arguments.set("k", std::int64_t{n - size.checks});
  arguments.omit("t");
  const std::uint32_t radius = take_radius(arguments, size.t);
  return {std::move(field), n, roots, size, radius, parse_solver(arguments.text("solver"), radius)};
}

BchDesign design_bch(Arguments& arguments) {
  const bool extended = arguments.boolean("extended");
  const std::uint32_t length = arguments.size("n") - (extended ? 1 : 0);
  if (!extended) refuse_unmarked_extension(arguments);
  if (!arguments.has("m")) refuse_generator_of_smallest_field(arguments, length);
  const unsigned m = take_field_degree(arguments, length);
  const BchSize size = choose_size(arguments, length, m, bch_sizes(m));
  refuse_generator_as_field(arguments, size.checks, m);
  arguments.set("k", std::int64_t{length - size.checks});
  arguments.omit("t");
  const std::uint32_t radius = take_radius(arguments, size.t);
  return {take_field(arguments, m),
          length,
          length - size.checks,
          size.t,
          radius,
          extended,
          parse_solver(arguments.text("solver"), radius)};
}

}  // namespace fecsim
