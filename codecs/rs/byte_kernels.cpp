#include <bit>

#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/codecs/rs/byte_form.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fecsim/codecs/rs/byte_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "fecsim/core/support/vector_ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

using Bytes = hn::CappedTag<std::uint8_t, RsByteForm::vector_bytes>;
using ByteVector = hn::Vec<Bytes>;

HWY_INLINE ByteVector load(const std::uint8_t* bytes) {
  return hn::LoadU(Bytes(), bytes);
}

HWY_INLINE void store(ByteVector vector, std::uint8_t* bytes) {
  hn::StoreU(vector, Bytes(), bytes);
}

HWY_INLINE ByteVector times(ByteVector values, const RsByteForm::Multiplier& factor) {
  return sum_of_nibbles(Bytes(), factor.products.data(), values);
}

/// Berlekamp-Massey as Sarwate and Shanbhag reformulated it in 2001. A word's register holds
/// locator * (syndromes + x^top), and moves down a place in each step. So its first byte is the
/// discrepancy, and a step is one vector update with no sum across lanes. A step must wait for the
/// one before, so the words of a group take turns.
class ByteDecoder final : public SparseDecoder {
 public:
  explicit ByteDecoder(const RsByteForm& tables)
      : tables_(tables), field_(tables.design.field), checks_(tables.design.num_checks()) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    auto corrections = result.corrections.writer(
        received.size(), received.symbols().size() + received.size() * (checks_ / 2 + 1));
    top_ = checks_ + (received.has_erasures() ? checks_ : tables_.design.radius);
    stride_ = (top_ / (2 * lanes) * 2 + 3) * lanes;
    registers_.resize((2 * group_size + 1) * stride_ + 64);
    for (std::size_t first = 0; first < received.size(); first += group_size) {
      const std::size_t count = std::min(group_size, received.size() - first);
      for (std::size_t i = 0; i < count; ++i)
        start(i, received[first + i], received.has_erasures());
      solve(count);
      for (std::size_t i = 0; i < count; ++i) {
        const Search& search = searches_[i];
        const bool is_valid =
            search.length <= search.most && (search.length == 0 || correct(search, corrections));
        corrections.end_word();
        result.verdicts.statuses[first + i] = status_of(is_valid, search.length);
      }
    }
    result.corrections.commit(corrections);
  }

 private:
  static constexpr std::size_t lanes = hn::MaxLanes(Bytes());
  static constexpr std::size_t longest = 256;
  static constexpr std::size_t group_size = 32;

  struct Search {
    std::uint8_t* now;  // the register; one stride on, as it was before its length last grew
    std::uint32_t steps = 0;
    std::uint32_t erasures = 0;
    std::uint32_t length = 0;  // errors and erasures that the locator stands for
    std::uint32_t most = 0;
    std::uint32_t log_inverse = 0;  // of the discrepancy when the length last grew
  };

  /// The slices of an odd degree and of the next.
  struct TermPair {
    const std::uint8_t *odd, *even;
    std::array<const std::uint8_t*, 2> evaluator;
  };

  std::uint8_t* register_at(std::size_t index) {
    return &registers_[-reinterpret_cast<std::uintptr_t>(registers_.data()) % 64 + index * stride_];
  }

  /// now = now / x + factor * term, and `copy` gets the first of those two.
  static HWY_INLINE void step(std::uint8_t* now, const std::uint8_t* term,
                              const RsByteForm::Multiplier& factor, std::uint8_t* copy,
                              std::size_t top) {
    for (std::size_t i = 0; i <= top; i += 2 * lanes) {
      const auto low = load(now + i + 1), high = load(now + i + lanes + 1);
      const auto low_sum = hn::Xor(low, times(load(term + i), factor));
      const auto high_sum = hn::Xor(high, times(load(term + i + lanes), factor));
      store(low_sum, now + i), store(high_sum, now + i + lanes);
      store(low, copy + i), store(high, copy + i + lanes);
    }
  }

  void start(std::size_t index, SparseWord word, bool has_erasures) {
    Search& search = searches_[index] = {register_at(2 * index)};
    std::uint8_t* const now = search.now;
    std::uint8_t* const before = now + stride_;
    const std::size_t checks = checks_, top = top_, row_bytes = tables_.syndrome_bytes;
    for (std::size_t i = 0, end = stride_; i < end; i += lanes) {
      auto sum = hn::Zero(Bytes());
      for (const SparseSymbol symbol : i < checks ? word : SparseWord()) {
        const std::uint8_t* row = &tables_.syndrome_rows[symbol.position * row_bytes];
        sum =
            hn::Xor(sum, times(load(row + i), tables_.multipliers[field_.log(symbol.value).value]));
      }
      store(sum, now + i);
      store(sum, before + i);
    }
    now[top] = before[top] = 1;
    for (const SparseSymbol symbol : has_erasures ? word : SparseWord()) {
      if (symbol.erased == 0 || ++search.length > checks) continue;
      step(now, now, tables_.multipliers[tables_.locations[symbol.position].value], before, top);
    }
    if (search.length > 0) std::copy_n(now, top + 1, before);
    search.steps = search.erasures = std::min<std::uint32_t>(search.length, checks);
    search.most = search.erasures +
                  std::min<std::size_t>(tables_.design.radius, (checks - search.erasures) / 2);
  }

  bool has_discrepancy_left(const Search& search) const {
    auto any = hn::Zero(Bytes());
    for (std::size_t i = 0, left = checks_ - search.steps; i < left; i += lanes)
      any = hn::Or(any, hn::IfThenElseZero(hn::FirstN(Bytes(), std::min(left - i, lanes)),
                                           load(search.now + i)));
    return !hn::AllTrue(Bytes(), hn::Eq(any, hn::Zero(Bytes())));
  }

  void solve(std::size_t count) {
    std::array<Search*, group_size> open;
    for (std::size_t i = 0; i < count; ++i) open[i] = &searches_[i];
    while (count > 0) {
      std::size_t num_open = 0;
      std::uint32_t most_steps = 0;
      for (Search* search : std::span(open).first(count)) {
        const unsigned is_open =
            unsigned{has_discrepancy_left(*search)} & unsigned{search->length <= search->most};
        open[num_open] = search;
        num_open += is_open;
        most_steps = std::max(most_steps, search->steps * is_open);
      }
      count = num_open;
      take_steps(std::span(open).first(count), std::min<std::size_t>(4, checks_ - most_steps));
    }
  }

  /// The numbers of the searches lie side by side, so that the compiler updates them as vectors.
  HWY_NOINLINE void take_steps(std::span<Search* const> searches, std::size_t steps) {
    using Numbers = std::array<std::uint16_t, group_size>;
    Numbers places{}, reaches{}, lengths{}, log_inverses{}, logs{}, factors, copies;
    std::uint8_t* const registers = register_at(0);
    const RsByteForm::Multiplier* multipliers = tables_.multipliers.data();
    const std::uint16_t log_of_zero = field_.log(0).value, order = field_.order();
    const std::uint16_t stride = stride_, unwanted = 2 * group_size * stride;
    const std::size_t top = top_;
    for (std::size_t i = 0; i < searches.size(); ++i) {
      const Search& search = *searches[i];
      places[i] = search.now - registers;
      reaches[i] = search.steps + search.erasures;
      lengths[i] = search.length;
      log_inverses[i] = search.log_inverse;
    }
    for (std::size_t left = steps; left > 0; --left) {
      for (std::size_t i = 0; i < searches.size(); ++i)
        logs[i] = field_.log(registers[places[i]]).value;
      for (std::size_t i = 0; i < group_size; ++i) {
        const std::uint16_t longer = ++reaches[i] - lengths[i];
        const std::uint16_t grows = -(int{logs[i] != log_of_zero} & int{longer > lengths[i]});
        factors[i] = std::min<std::uint16_t>(logs[i] + log_inverses[i], log_of_zero);
        lengths[i] ^= (lengths[i] ^ longer) & grows;
        log_inverses[i] ^= (log_inverses[i] ^ (order - logs[i])) & grows;
        copies[i] = unwanted ^ ((unwanted ^ (places[i] + stride)) & grows);
      }
      for (std::size_t i = 0; i < searches.size(); ++i) {
        std::uint8_t* const now = registers + places[i];
        step(now, now + stride, multipliers[factors[i]], registers + copies[i], top);
      }
    }
    for (std::size_t i = 0; i < searches.size(); ++i) {
      Search& search = *searches[i];
      search.steps += steps;
      search.length = lengths[i];
      search.log_inverse = log_inverses[i];
    }
  }

  /// Gives a bit for each position at which the locator's even and odd parts agree, and leaves the
  /// values of the odd part and of the evaluator, which lies past the syndromes.
  std::array<std::uint64_t, longest / 64> evaluate(const Search& search) {
    const std::uint8_t* locator = search.now + top_ - search.steps;
    const std::uint8_t* evaluator = search.now + checks_ - search.steps;
    const std::size_t length = search.length;
    const TermSlices& terms = tables_.terms;
    const auto of_evaluator = [&](std::size_t j) {
      return terms.slice(j, evaluator[j] & -int{j < length});
    };
    TermPair* end = term_pairs_.data();
    for (std::size_t j = 1; j <= length; j += 2)
      *end++ = {terms.slice(j, locator[j]),
                terms.slice(j + 1, locator[j + 1]),
                {of_evaluator(j), of_evaluator(j + 1)}};

    constexpr std::size_t parts = 4;
    std::array<std::uint64_t, longest / 64> roots{};
    for (std::size_t first = 0, n = tables_.design.n; first < n; first += parts * lanes) {
      ByteVector odd[parts], even[parts], values[parts];
      for (std::size_t i = 0; i < parts; ++i)
        odd[i] = hn::Zero(Bytes()), even[i] = hn::Set(Bytes(), locator[0]),
        values[i] = hn::Set(Bytes(), evaluator[0]);
      for (const TermPair& pair : std::span(term_pairs_.data(), end)) {
        for (std::size_t i = 0, at = first; i < parts; ++i, at += lanes) {
          odd[i] = hn::Xor(odd[i], load(pair.odd + at));
          even[i] = hn::Xor(even[i], load(pair.even + at));
          values[i] = hn::Xor(values[i],
                              hn::Xor(load(pair.evaluator[0] + at), load(pair.evaluator[1] + at)));
        }
      }
      for (std::size_t i = 0, at = first; i < parts; ++i, at += lanes) {
        store(odd[i], &odd_values_[at]);
        store(values[i], &evaluator_values_[at]);
        roots[at / 64] |= mask_bits(Bytes(), hn::Eq(odd[i], even[i])) << at % 64;
      }
    }
    return roots;
  }

  // By Forney's formula, the error at a root is evaluator / (odd part * X^(first_root + n - k)).
  bool correct(const Search& search, SparseWords::Writer& corrections) {
    std::array<std::uint64_t, longest / 64> roots = evaluate(search);
    const std::size_t n = tables_.design.n;
    roots[n / 64] &= (std::uint64_t{1} << n % 64) - 1;
    for (std::size_t limb = n / 64 + 1; limb < roots.size(); ++limb) roots[limb] = 0;
    std::size_t count = 0;
    for (const std::uint64_t bits : roots) count += hwy::PopCount(bits);
    if (count != search.length) return false;

    unsigned limbs = 0;
    for (std::size_t limb = 0; limb < roots.size(); ++limb)
      limbs |= (roots[limb] != 0 ? 1U : 0U) << limb;
    for (; count > 0; --count) {
      const int limb = std::countr_zero(limbs);
      const std::size_t position = 64 * limb + std::countr_zero(roots[limb]);
      limbs &= limbs - ((roots[limb] &= roots[limb] - 1) == 0 ? 1 : 0);
      const Log inverse{field_.order() - field_.log(odd_values_[position]).value};
      const Element value =
          field_.multiply(Element{evaluator_values_[position]},
                          field_.log_of_product(inverse, tables_.forney_powers[position]));
      corrections.add_if(value != 0, position, value);
    }
    return true;
  }

  const RsByteForm& tables_;
  const Field& field_;
  std::size_t checks_;
  std::size_t top_ = 0, stride_ = 0;
  std::vector<std::uint8_t> registers_;
  std::array<Search, group_size> searches_{};
  std::array<TermPair, longest / 2> term_pairs_{};
  alignas(32) std::array<std::uint8_t, longest> odd_values_{}, evaluator_values_{};
};

std::unique_ptr<SparseDecoder> make_byte_decoder(const RsByteForm& tables) {
  return std::make_unique<ByteDecoder>(tables);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(make_byte_decoder);

std::unique_ptr<SparseDecoder> RsByteForm::make_decoder() const {
  return HWY_DYNAMIC_DISPATCH(make_byte_decoder)(*this);
}

}  // namespace fecsim
#endif
