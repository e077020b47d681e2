#include "fecsim/codecs/rs/byte_form.hpp"

namespace fecsim {

RsByteForm::RsByteForm(const RsDesign& chosen)
    : design(chosen),
      multipliers(design.field.log(0).value + 1),
      syndrome_bytes((design.num_checks() + vector_bytes - 1) / vector_bytes * vector_bytes),
      syndrome_rows(design.n * syndrome_bytes),
      terms(design.field, design.n, design.num_checks() + 1, design.root_step) {
  const Field& field = design.field;
  for (std::uint32_t log = 0; log < multipliers.size(); ++log) {
    for (unsigned entry = 0; entry < 32; ++entry) {
      const auto value = static_cast<Element>(entry < 16 ? entry : (entry - 16) << 4);
      multipliers[log].products[entry] =
          value <= field.order() ? field.multiply(value, field.exp({log})) : 0;
    }
  }
  for (std::uint32_t position = 0; position < design.n; ++position) {
    locations.push_back(field.log(design.location(position)));
    forney_powers.push_back(field.log(
        design.location(position, -std::int64_t{design.first_root} - design.num_checks())));
    for (std::uint32_t j = 0; j < design.num_checks(); ++j) {
      syndrome_rows[position * syndrome_bytes + j] =
          design.location(position, design.first_root + j);
    }
  }
}

}  // namespace fecsim
