#include "fecsim/codecs/operators/derived_decoding.hpp"

#include <fmt/format.h>

#include "fecsim/codecs/bounded/matrix_code.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/linear/weight_distribution.hpp"
#include "fecsim/codecs/operators/within_radius.hpp"
#include "fecsim/core/error.hpp"

namespace fecsim {

CodecPointer take_derived_decoder(Arguments& arguments, CodecPointer code,
                                  const FieldPointer& field, PartDecoding parts) {
  constexpr double cost_of_parts = 4096;  // about, in the units of cost_of_decoding
  const CodeInfo& info = code->info();
  const std::uint32_t usual_radius = parts.is_held_back ? info.corrects : UINT32_MAX;
  const bool is_mds = info.distance == info.n - info.k + 1;
  std::optional<std::uint32_t> exact = is_mds ? std::optional(info.distance) : std::nullopt;
  std::optional<StandardForm> form;
  if (!parts.is_possible || (!is_mds && can_count_weights(info.n, info.k, field->size())))
    form = standard_form_of(*code, field);
  if (form && !exact) exact = minimum_distance(*form);
  if (!parts.is_possible) {
    if (!form)
      throw InputError(
          fmt::format("a [{},{}] code is too large to decode without its parts", info.n, info.k));
    return take_matrix_code(arguments, std::move(*form), exact, {}, usual_radius);
  }
  const std::uint32_t distance = exact.value_or(info.distance);
  const std::uint32_t t = (distance - 1) / 2;
  if (exact && cost_of_decoding(info.n, info.k, field->size(), t) <=
                   (t > info.corrects ? max_cost_of_decoding : cost_of_parts)) {
    if (!form) form = standard_form_of(*code, field);
    if (form) return take_matrix_code(arguments, std::move(*form), exact, {}, usual_radius);
  }
  const std::uint32_t radius = take_radius(arguments, std::min(t, info.corrects));
  return within_radius(std::move(code), distance, radius);
}

}  // namespace fecsim
