#pragma once

#include <memory>
#include <optional>

#include "fecsim/codecs/algebra/field_matrix.hpp"
#include "fecsim/core/codec.hpp"

namespace fecsim {

using FieldPointer = std::shared_ptr<const Field>;

/// A linear code over any field. The symbols of a codeword at `checks` are those at `information`
/// times `parities`.
struct StandardForm {
  /// Message m is sent as m G. Nothing if the rows are dependent.
  static std::optional<StandardForm> from_generator(FieldPointer field,
                                                    const FieldMatrix& generator);
  /// These two take dependent rows too, and give the generator in reduced row echelon form. The
  /// code may have no information.
  static StandardForm spanned_by(FieldPointer field, FieldMatrix rows);
  static StandardForm orthogonal_to(FieldPointer field, FieldMatrix rows);
  /// For a code that starts with its message.
  static StandardForm from_parities(FieldPointer field, FieldMatrix parities);

  std::uint32_t k() const { return information.size(); }
  std::uint32_t n() const { return information.size() + checks.size(); }
  bool is_systematic() const { return mixing.rows() == 0; }
  /// Row i has a one at information[i], and zeros at the rest of the information.
  FieldMatrix basis() const;
  /// The same for the checks.
  FieldMatrix check_rows() const { return check_columns(all_positions(n())); }
  /// These columns of that matrix.
  FieldMatrix check_columns(const std::vector<std::uint32_t>& positions) const;
  /// By position: its place in the information, or k + that in the checks.
  std::vector<std::uint32_t> places() const;

  FieldPointer field;
  std::vector<std::uint32_t> information{};
  std::vector<std::uint32_t> checks{};
  FieldMatrix parities{};
  /// From the message to the information, and back. Both are empty if the two are the same.
  FieldMatrix mixing{};
  FieldMatrix unmixing{};
};

/// Whether elimination in a matrix of this size takes some seconds at most.
bool can_be_reduced(double rows, double columns, std::uint32_t q);
/// Throws InputError if not.
void require_reducible(std::size_t rows, std::size_t columns, std::uint32_t q);

/// The field over which the encoder is linear, as tried on random messages; null if there is none.
FieldPointer find_linear_field(const Codec& codec);

/// From the encoder, which is linear over the field. Nothing if that would take over some seconds.
std::optional<FieldMatrix> generator_over_field(const Codec& codec);
/// The same, and nothing if two messages share a word.
std::optional<StandardForm> standard_form_of(const Codec& codec, FieldPointer field);

}  // namespace fecsim
