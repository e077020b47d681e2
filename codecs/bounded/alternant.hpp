#pragma once

#include <memory>

#include "fecsim/codecs/algebra/locators/chien.hpp"
#include "fecsim/codecs/algebra/locators/key_equation.hpp"
#include "fecsim/core/codec.hpp"

namespace fecsim {

/// The checks of a Reed-Solomon, BCH or Goppa code: for each j below `count`, the sum over the
/// positions of symbol * multiplier * location^j is zero. The symbols may lie in the prime field.
struct AlternantChecks {
  /// Position p has the location X = alpha^(step * (n - 1 - p)), and the multiplier X^first_root.
  static AlternantChecks of_cyclic_code(const Field& field, std::uint32_t n, std::uint32_t count,
                                        std::uint32_t first_root, std::uint32_t step);

  std::uint32_t count = 0;
  std::vector<Element> locations{};
  std::vector<Element> multipliers{};
  /// As above; zero for other locations.
  std::uint32_t step = 0;
};

/// Decoding in any field with any solver: syndromes, Forney's syndromes for the erasures, the key
/// equation, Chien's search, Forney's formula. This holds the tables that its decoders share.
class AlternantDecoding {
 public:
  /// The code and the field must outlive it.
  AlternantDecoding(const CodeInfo& code, const Field& field, const AlternantChecks& checks,
                    Solver solver);

  std::unique_ptr<SparseDecoder> make_decoder() const;

 private:
  class Worker;

  static constexpr std::uint32_t nowhere = ~std::uint32_t{0};

  struct Column {
    Log location;
    Log multiplier;
  };

  const CodeInfo& code_;
  const Field& field_;
  std::uint32_t num_syndromes_;
  Solver solver_;
  ChienSearch chien_;
  std::vector<Column> columns_;
  /// By the places of the search, if that goes through the whole field.
  std::vector<std::uint32_t> positions_;
  std::uint32_t position_of_zero_ = nowhere;
};

}  // namespace fecsim
