#include "fecsim/codecs/algebra/bit_slices.hpp"
#include "fecsim/codecs/bch/sliced_berlekamp.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fecsim/codecs/bch/sliced_berlekamp_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Works on one vector's worth of the words, from a limb of each slice on. It needs no inverse:
/// a step is locator = last_discrepancy * locator + discrepancy * previous.
class BerlekampSlices {
 public:
  using Slice = SlicedBerlekamp::Slice;
  using Sliced = SlicedBerlekamp::SlicedElement;
  using Tag = hn::CappedTag<Limb, Slice().limbs.size()>;

  BerlekampSlices(const BchDesign& design, SlicedBerlekamp::Registers& registers, std::size_t limb)
      : design_(design), m_(design.field.degree()), all_(registers), limb_(limb) {
    for (std::uint32_t power = 0; power < 2 * m_ - 1; ++power) {
      for (std::size_t bit = 0; bit < m_; ++bit)
        powers_with_bit_[bit] |= (design.field.power_of_alpha(power) >> bit & 1U) << power;
    }
  }

  void solve() {
    const Vector everyone = hn::Not(hn::Zero(Tag()));
    for (Slice* one :
         {&all_.locator[0][0], &all_.previous[1][0], &last_discrepancy_[0], &all_.lengths[0]})
      store(everyone, *one);
    // In a binary code, every second discrepancy is zero, and S(2j) = S(j)^2.
    for (std::size_t step = 0; step < design_.t; ++step) {
      if (step > 0) {
        add_product(syndrome(step), syndrome(step));
        reduce_into(all_.even_syndromes[step]);
      }
      for (std::size_t j = 0; j <= longest_; ++j)
        add_product(all_.locator[j], syndrome(2 * step + 1 - j));
      reduce_into(discrepancy_);
      update(step, lengthen(step));
    }
    for (std::size_t length = 0; length <= longest_; ++length) {
      for (std::size_t bits = length + 1; bits != 0; bits &= bits - 1)
        add(load(all_.lengths[length]), all_.locator[design_.radius + 1][std::countr_zero(bits)]);
    }
  }

 private:
  using Vector = hn::Vec<Tag>;

  HWY_INLINE Vector load(const Slice& slice) const { return hn::Load(Tag(), &slice.limbs[limb_]); }
  HWY_INLINE void store(Vector bits, Slice& slice) const {
    hn::Store(bits, Tag(), &slice.limbs[limb_]);
  }
  HWY_INLINE void add(Vector bits, Slice& slice) const { store(hn::Xor(load(slice), bits), slice); }

  const Sliced& syndrome(std::size_t j) const {
    return (j % 2 != 0 ? all_.odd_syndromes : all_.even_syndromes)[j / 2];
  }

  /// As polynomials in alpha, four bits of `a` at a time.
  HWY_NOINLINE void add_product(const Sliced& a, const Sliced& b) {
    const std::size_t m = m_;
    for (std::size_t i = 0; i < m; i += 4) {
      const Vector a0 = load(a[i]), a1 = load(a[i + 1]), a2 = load(a[i + 2]), a3 = load(a[i + 3]);
      Vector b1 = hn::Zero(Tag()), b2 = b1, b3 = b1;
      Slice* sum = &product_[i];
      const auto take = [&](Vector b0) HWY_ATTR {
        const Vector low = hn::Xor(hn::Xor(load(*sum), hn::And(a0, b0)), hn::And(a1, b1));
        store(hn::Xor(hn::Xor(low, hn::And(a2, b2)), hn::And(a3, b3)), *sum++);
        b3 = b2, b2 = b1, b1 = b0;
      };
      for (std::size_t j = 0; j < m; ++j) take(load(b[j]));
      for (int j = 0; j < 3; ++j) take(hn::Zero(Tag()));
    }
  }

  /// Takes the sum of the products so far modulo the field's polynomial.
  HWY_NOINLINE void reduce_into(Sliced& result) {
    const std::size_t m = m_;
    for (std::size_t bit = 0; bit < m; ++bit) {
      Vector sum = hn::Zero(Tag());
      for (std::uint32_t powers = powers_with_bit_[bit]; powers != 0; powers &= powers - 1)
        sum = hn::Xor(sum, load(product_[std::countr_zero(powers)]));
      store(sum, result[bit]);
    }
    for (std::size_t power = 0; power < 2 * m - 1; ++power) store(hn::Zero(Tag()), product_[power]);
  }

  /// Gives the words whose length grows. One that outgrows the radius then has no length at all.
  Vector lengthen(std::size_t step) {
    Vector is_wrong = hn::Zero(Tag()), grows = is_wrong;
    for (std::size_t bit = 0; bit < m_; ++bit) is_wrong = hn::Or(is_wrong, load(discrepancy_[bit]));
    for (std::size_t length = 0, last = std::min(step, longest_); length <= last; ++length) {
      const Vector moved = hn::And(is_wrong, load(all_.lengths[length]));
      add(moved, all_.lengths[length]);
      grows = hn::Or(grows, moved);
      const std::size_t longer = 2 * step + 1 - length;
      if (longer > design_.radius || hn::AllTrue(Tag(), hn::Eq(moved, hn::Zero(Tag())))) continue;
      add(moved, all_.lengths[longer]);
      longest_ = std::max(longest_, longer);
    }
    return grows;
  }

  void choose(Vector words, const Sliced& for_them, const Sliced& for_others,
              Sliced& result) const {
    for (std::size_t bit = 0, m = m_; bit < m; ++bit) {
      store(hn::Or(hn::And(words, load(for_them[bit])), hn::AndNot(words, load(for_others[bit]))),
            result[bit]);
    }
  }

  void update(std::size_t step, Vector grows) {
    for (std::size_t j = design_.radius + 1; j-- > 0;) {
      choose(grows, all_.locator[j], all_.previous[j], all_.previous[j + 2]);
      if (j > longest_) continue;
      add_product(last_discrepancy_, all_.locator[j]);
      if (j > 1 || step == 0) add_product(discrepancy_, all_.previous[j]);
      reduce_into(all_.locator[j]);
    }
    store(hn::Zero(Tag()), all_.previous[1][0]);
    choose(grows, discrepancy_, last_discrepancy_, last_discrepancy_);
  }

  const BchDesign& design_;
  const std::uint32_t m_;
  SlicedBerlekamp::Registers& all_;
  const std::uint32_t limb_;
  std::array<std::uint32_t, max_field_degree> powers_with_bit_{};  // of alpha
  std::size_t longest_ = 0;
  Sliced discrepancy_{}, last_discrepancy_{};
  std::array<Slice, 2 * max_field_degree> product_{};
};

void solve_slices_kernel(const BchDesign& design, SlicedBerlekamp::Registers& registers,
                         std::size_t count) {
  for (std::size_t limb = 0; limb * limb_bits < count; limb += hn::Lanes(BerlekampSlices::Tag()))
    BerlekampSlices(design, registers, limb).solve();
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(solve_slices_kernel);

void SlicedBerlekamp::solve(std::size_t count) {
  const auto transpose = [](std::vector<SlicedElement>& elements) {
    for (std::size_t j = 0; j < elements.size(); j += per_limb)
      transpose_bits(reinterpret_cast<Limb*>(&elements[j]), Slice().limbs.size());
  };
  // The rows of the other words still hold slices, which would make them look like errors.
  const std::array<Element, max_t> none{};
  for (std::size_t word = count; word < num_words; ++word) put(word, none.data());
  transpose(registers_.odd_syndromes);
  std::ranges::fill(registers_.locator, SlicedElement());
  std::ranges::fill(registers_.previous, SlicedElement());
  std::ranges::fill(registers_.lengths, Slice());
  HWY_DYNAMIC_DISPATCH(solve_slices_kernel)(design_, registers_, count);
  transpose(registers_.locator);
}

}  // namespace fecsim
#endif
