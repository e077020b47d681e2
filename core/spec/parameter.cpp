#include "fecsim/core/parameter.hpp"

#include <fmt/format.h>

#include "fecsim/core/error.hpp"
#include "fecsim/core/spec/polynomial_text.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {

Parameter Parameter::integer(std::string name, std::int64_t min, std::int64_t max,
                             std::string help) {
  return {std::move(name), Type::integer, std::move(help), static_cast<double>(min),
          static_cast<double>(max)};
}

Parameter Parameter::polynomial(std::string name, std::string help) {
  return {std::move(name), Type::polynomial, std::move(help), 1, 0x1p63};
}

Parameter Parameter::real(std::string name, double min, double max, std::string help) {
  return {std::move(name), Type::real, std::move(help), min, max};
}

Parameter Parameter::boolean(std::string name, std::string help) {
  return Parameter{std::move(name), Type::boolean, std::move(help)}.or_else("false");
}

Parameter Parameter::choice(std::string name, std::vector<std::string> choices, std::string help) {
  std::string first = choices.at(0);
  return Parameter{std::move(name), Type::choice, std::move(help), 0, 0, std::move(choices)}
      .or_else(std::move(first));
}

Parameter Parameter::text(std::string name, std::string help) {
  return {std::move(name), Type::text, std::move(help)};
}

Parameter Parameter::word(std::string name, std::string help) {
  return {std::move(name), Type::word, std::move(help)};
}

Parameter Parameter::codec(std::string name, std::string help) {
  return Parameter{std::move(name), Type::codec, std::move(help)}.unnamed();
}

Parameter Parameter::channel(std::string name, std::string help) {
  return Parameter{std::move(name), Type::channel, std::move(help)}.unnamed();
}

Parameter Parameter::or_else(std::string value) && {
  default_value = std::move(value);
  return std::move(*this).optional();
}

Parameter Parameter::or_named(const std::vector<std::pair<std::string, std::int64_t>>& values) && {
  for (const auto& [choice, value] : values) {
    choices.push_back(choice);
    named_values.push_back(value);
  }
  return std::move(*this);
}

Parameter Parameter::optional() && {
  is_required = false;
  return std::move(*this);
}

Parameter Parameter::unnamed() && {
  is_unnamed = true;
  return std::move(*this).always_shown();
}

Parameter Parameter::always_shown() && {
  is_always_shown = true;
  return std::move(*this);
}

Parameter Parameter::axis(std::string label, Scale scale) && {
  axis_label = std::move(label);
  axis_scale = scale;
  return std::move(*this);
}

ParameterValue Parameter::parse(const std::string& value) const {
  const auto in_range = [this](auto number) {
    return number && static_cast<double>(*number) >= min && static_cast<double>(*number) <= max;
  };
  switch (type) {
    case Type::integer:
    case Type::polynomial:
      if (const auto index = find_name(value, choices)) return named_values.at(*index);
      if (const auto number = parse_integer(value); in_range(number)) return *number;
      if (const auto bits = parse_polynomial(value);
          type == Type::polynomial && bits && *bits > 0 && *bits >> 63 == 0)
        return static_cast<std::int64_t>(*bits);
      break;
    case Type::real:
      if (const auto number = parse_real(value); in_range(number)) return *number;
      break;
    case Type::boolean:
      if (const auto index = find_name(value, {"false", "true"})) return *index == 1;
      break;
    case Type::choice:
      return choices[look_up_name(name, value, choices)];
    case Type::text:
    case Type::word:
    case Type::channel:
      return value;
    case Type::codec:
      break;
  }
  throw InputError(fmt::format("{} must be {}, not '{}'", name, allowed(), abbreviate(value)));
}

std::string Parameter::allowed() const {
  const std::string names = choices.empty() ? "" : ", or " + join(choices, "|");
  switch (type) {
    case Type::integer:
      return fmt::format("a whole number from {} to {}{}", min, max, names);
    case Type::polynomial:
      return "a polynomial of degree up to 62, such as 0x13, 0b10011 or x^4+x+1" + names;
    case Type::real:
      return fmt::format("a number from {} to {}", min, max);
    case Type::boolean:
      return "true or false";
    case Type::choice:
      return join(choices, "|");
    case Type::text:
    case Type::word:
      return "text";
    case Type::channel:
      return "a channel";
    case Type::codec:
      break;
  }
  return "a codec";
}

}  // namespace fecsim
