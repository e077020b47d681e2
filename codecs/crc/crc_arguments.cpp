#include "fecsim/codecs/crc/crc_arguments.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fecsim/codecs/crc/crc_catalogue.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

constexpr unsigned max_crc_width = 64;

unsigned width_of(WidePolynomial generator) {
  return count_coefficients(generator) - 1;
}

std::string usual_name(const KnownCrc& crc) {
  return std::string(split_words(crc.names).front());
}

/// Catalogues write CRC-16/USB.
const KnownCrc* find_named(const std::string& written) {
  const std::string name = fold_name(replace_all(replace_all(written, "/", ""), ".", ""));
  for (const KnownCrc& crc : known_crcs()) {
    for (const std::string_view known : split_words(crc.names)) {
      if (fold_name(known) == name) return &crc;
    }
  }
  return nullptr;
}

[[noreturn]] void refuse_unknown(const std::string& name, const std::string& written) {
  std::vector<std::string> names;
  for (const KnownCrc& crc : known_crcs()) names.push_back(usual_name(crc));
  throw InputError(
      fmt::format("{} must be a number such as 0x11021 or 0b10011, a sum such as x^4+x+1, or a "
                  "name, not '{}'; {}",
                  name, abbreviate(written), suggest(written, names)));
}

/// What else the number stands for, as a well-known CRC of this width or of any.
std::optional<std::string> well_known_reading(const std::string& name, WidePolynomial number,
                                              std::optional<unsigned> width) {
  for (const std::string_view notation : {"normal", "reversed", "koopman"}) {
    for (const KnownCrc& crc : known_crcs()) {
      const WidePolynomial written = notation == "normal"     ? crc.normal
                                     : notation == "reversed" ? reflect(crc.normal, crc.width)
                                                              : crc.generator() >> 1;
      if (written != number || width.value_or(crc.width) != crc.width) continue;
      return fmt::format("for {}, write {}=0x{:X}, width={}{}", usual_name(crc), name, number,
                         crc.width,
                         notation == "normal" ? "" : fmt::format(", notation={}", notation));
    }
  }
  return std::nullopt;
}

/// A number without a notation has all its terms, unless `width` says that the leading one is left
/// out.
WidePolynomial read_plain_number(const std::string& name, WidePolynomial number,
                                 std::optional<unsigned> width, const Arguments& arguments) {
  const std::optional<std::string> other = well_known_reading(name, number, width);
  if (number % 2 == 0 || (number < 3 && !width)) {
    throw InputError(fmt::format(
        "{} needs its leading and its constant term, as in 0x11021 for x^16 + x^12 + x^5 + 1; {}",
        name,
        other.value_or("if one is left out, add width= or notation=reversed or notation=koopman")));
  }
  const unsigned digits = (count_coefficients(number) + 3) / 4;
  if (!width && width_of(number) == 63) {
    throw InputError(name + " has 64 bits, so it may lack its leading term; " +
                     other.value_or("add width=64 if it does, and width=63 if not"));
  }
  const WidePolynomial generator =
      width && width_of(number) < *width ? WidePolynomial{1} << *width | number : number;
  if (std::ranges::count(known_crcs(), generator, &KnownCrc::generator) > 0) return generator;
  const std::string built = fmt::format(
      "crc: built a {}-bit CRC from {}=0x{:X}, with {}", width_of(generator), name, number,
      generator == number ? "its top bit as the leading term" : "a leading term added");
  if (other) {
    arguments.note(built + "; " + *other);
  } else if (!width && digits >= 4 && digits % 2 == 0) {
    arguments.note(fmt::format("{}; for a {}-bit CRC whose leading term is left out, add width={}",
                               built, 4 * digits, 4 * digits));
  }
  return generator;
}

WidePolynomial read_number(const std::string& name, WidePolynomial number,
                           std::optional<unsigned> width, const Arguments& arguments) {
  const std::string& notation = arguments.text("notation");
  const unsigned bits = count_coefficients(number);
  if (bits == 0 || bits > max_crc_width + 1)
    throw InputError(fmt::format("a CRC has a width from 1 to {}", max_crc_width));
  if (notation == "auto") return read_plain_number(name, number, width, arguments);
  if (notation == "koopman") return number << 1 | 1;
  if (notation == "reversed") return WidePolynomial{1} << bits | reflect(number, bits);
  if (notation == "full") return number;
  if (!width)
    throw InputError("notation=normal leaves out the leading term, so it needs the width; " +
                     well_known_reading(name, number, width).value_or("add width="));
  if (bits > *width)
    throw InputError(fmt::format(
        "{} has more than {} bits; if it has its leading term, use notation=full", name, *width));
  return WidePolynomial{1} << *width | number;
}

}  // namespace

Parameter crc_polynomial_parameter() {
  std::vector<std::string> names;
  for (const KnownCrc& crc : known_crcs()) names.push_back(usual_name(crc));
  return Parameter::word(
      "poly", "the generator, as in 0x11021, 0b10011 or x^4+x+1; or " + join(names, ", "));
}

std::vector<Parameter> crc_notation_parameters() {
  return {Parameter::integer("width", 1, max_crc_width,
                             "check bits, for a poly without its leading term")
              .optional(),
          Parameter::choice("notation", {"auto", "full", "normal", "reversed", "koopman"},
                            "of a number in poly; auto is full, or normal where width needs that")};
}

WidePolynomial take_crc_generator(Arguments& arguments, const std::string& name) {
  const std::string written = arguments.text(name);
  const std::optional<unsigned> width =
      arguments.has("width") ? std::optional(arguments.size("width")) : std::nullopt;
  const std::string notation = arguments.text("notation");
  std::optional<WidePolynomial> generator;
  if (const auto number = parse_polynomial_number(written)) {
    generator = read_number(name, *number, width, arguments);
  } else {
    const KnownCrc* named = find_named(written);
    generator = named != nullptr ? named->generator() : parse_polynomial(written);
    if (!generator) refuse_unknown(name, written);
    if (notation != "auto" && notation != "full")
      throw InputError("notation is for a number, and this " + name +
                       " says what it is; leave notation out");
  }
  const unsigned degree = width_of(*generator);
  if (degree < 1 || degree > max_crc_width)
    throw InputError(fmt::format("a CRC has a width from 1 to {}, not {}", max_crc_width, degree));
  if (*generator % 2 == 0)
    throw InputError(
        name + " needs its constant term; is it in another notation, such as reversed or koopman?");
  if (width.value_or(degree) != degree)
    throw InputError(fmt::format("{} has degree {} in this notation, so the width is {}, not {}",
                                 name, degree, degree, *width));
  arguments.set(name, fmt::format("0x{:X}", *generator));
  arguments.set("notation", std::string("auto"));
  degree == 63 ? arguments.set("width", std::int64_t{degree}) : arguments.omit("width");
  return *generator;
}

WidePolynomial take_optional_crc(Arguments& arguments) {
  const std::string written = arguments.text("crc");
  if (fold_name(written) == "none") {
    if (arguments.has("width") || arguments.is_given("notation"))
      throw InputError("width and notation need a crc");
    arguments.set("crc", std::string("none"));
    return 1;
  }
  // As a polynomial, crc=11 would quietly be a CRC of three bits.
  const auto length = written.size() <= 2 ? parse_count(written) : std::nullopt;
  if (!length) return take_crc_generator(arguments, "crc");
  std::vector<std::string> names;
  for (const KnownCrc& crc : known_crcs()) {
    if (crc.width == *length) names.push_back(usual_name(crc));
  }
  throw InputError("crc is a name or a polynomial, and not a length; try " +
                   (names.empty() ? "crc11-nr or 0xE21" : join(names, " or ")));
}

}  // namespace fecsim
