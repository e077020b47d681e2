#pragma once

#include <array>
#include <cstring>
#include <vector>

#include "fecsim/codecs/algebra/polynomial.hpp"
#include "fecsim/codecs/bch/design.hpp"

namespace fecsim {

/// Berlekamp-Massey for many binary words at once. Each word has one bit of every limb, so that a
/// product of elements is m^2 ANDs and XORs for all of them.
class SlicedBerlekamp {
 public:
  static constexpr std::size_t num_words = 512;
  static constexpr std::uint32_t max_t = 128;

  /// One bit of each word.
  struct alignas(64) Slice {
    std::array<Limb, num_words / limb_bits> limbs{};
  };
  using SlicedElement = std::array<Slice, max_field_degree>;

  struct Registers {
    std::vector<SlicedElement> odd_syndromes, even_syndromes;
    std::vector<SlicedElement> locator;   // and after it the number of its coefficients, or 0
    std::vector<SlicedElement> previous;  // the locator before its length last grew, times x^shift
    std::vector<Slice> lengths;           // the words that have each length
  };

  explicit SlicedBerlekamp(const BchDesign& design)
      : design_(design), result_(whole_limbs(design.radius + 2)) {
    registers_.odd_syndromes.resize(whole_limbs(design.t));
    registers_.even_syndromes.resize(design.t);
    registers_.locator.resize(result_.size());
    registers_.previous.resize(design.radius + 3);
    registers_.lengths.resize(design.radius + 1);
  }

  /// S1, S3, S5, ... of a word, which can be read up to a multiple of four.
  void put(std::size_t word, const Element* syndromes) {
    for (std::size_t j = 0, t = design_.t; j < t; j += per_limb)
      std::memcpy(&limb_of(registers_.odd_syndromes, word, j), syndromes + j, sizeof(Limb));
  }
  /// For the first words; it uses their syndromes up.
  void solve(std::size_t count);
  /// As from a KeyEquationSolver, but times some constant.
  PolynomialView locator(std::size_t word) {
    for (std::size_t j = 0, size = result_.size(); j < size; j += per_limb)
      std::memcpy(&result_[j], &limb_of(registers_.locator, word, j), sizeof(Limb));
    return {result_.data(), result_[design_.radius + 1]};
  }

  std::size_t locator_size(std::size_t word) {
    const std::size_t j = design_.radius + 1;
    return static_cast<Element>(limb_of(registers_.locator, word, j / per_limb * per_limb) >>
                                j % per_limb * max_field_degree);
  }

 private:
  static constexpr std::size_t per_limb = sizeof(Limb) / sizeof(Element);

  static std::size_t whole_limbs(std::size_t size) {
    return (size + per_limb - 1) / per_limb * per_limb;
  }
  /// Where elements j to j + 3 of a word lie while they are not sliced.
  static Limb& limb_of(std::vector<SlicedElement>& elements, std::size_t word, std::size_t j) {
    return elements[j + word % limb_bits / max_field_degree][word % max_field_degree]
        .limbs[word / limb_bits];
  }

  const BchDesign& design_;
  Registers registers_;
  Polynomial result_;
};

}  // namespace fecsim
