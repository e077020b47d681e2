#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/linear/word_forms.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"
#include "fecsim/core/checkpoint.hpp"
#include "fecsim/core/words/word_conversions.hpp"

// A word lists the values of a Boolean polynomial of degree up to r: position p has its value where
// the m variables are the bits of p. A monomial is the mask of its variables.
namespace fecsim {
namespace {

constexpr unsigned variables_within_limb = 6;

/// The positions of a limb at which a variable is 1.
constexpr Limb where_set(unsigned variable) {
  return ~Limb{0} / ((Limb{1} << (1U << variable)) + 1);
}

/// For each of the variables, combines every position where it is 0 into the one where it is 1.
template <typename Combine>
void fold(std::span<Limb> limbs, std::uint32_t variables, Combine combine) {
  for (; variables != 0; variables &= variables - 1) {
    const unsigned variable = std::countr_zero(variables);
    for (std::size_t i = 0; i < limbs.size(); ++i) {
      if (variable < variables_within_limb) {
        limbs[i] = combine(limbs[i], limbs[i] >> (1U << variable) & where_set(variable));
      } else if (const std::size_t step = std::size_t{1} << (variable - variables_within_limb);
                 (i & step) != 0) {
        limbs[i] = combine(limbs[i], limbs[i - step]);
      }
    }
  }
}

/// From the coefficients, each at the position of its monomial, to the values.
void evaluate_everywhere(Word word) {
  fold(word.limbs(), word.size() - 1, std::bit_xor());
}

/// By degree, and then by mask: the order of the message bits.
std::vector<std::uint32_t> list_monomials(unsigned r, unsigned m) {
  std::vector<std::uint32_t> monomials;
  for (unsigned degree = 0; degree <= r; ++degree) {
    for (std::uint32_t mask = 0; mask >> m == 0; ++mask) {
      if (static_cast<unsigned>(std::popcount(mask)) == degree) monomials.push_back(mask);
    }
  }
  return monomials;
}

/// Reed's decoder. Once higher degrees are taken off, the sum over any subcube along a monomial's
/// variables is its coefficient. The subcubes vote, but for those that hold an erasure.
class ReedDecoder final : public Decoder {
 public:
  ReedDecoder(std::span<const std::uint32_t> monomials, std::uint32_t n)
      : monomials_(monomials), n_(n) {}

  void decode(WordBatch& batch) override {
    for (std::size_t word = 0; word < batch.words.size(); ++word) {
      rest_.reset(1, n_);
      add_word(batch.words[word], rest_[0]);
      has_tied_ = false;
      for (std::size_t i = monomials_.size(); i-- > 0;) {
        const bool starts_degree = i + 1 == monomials_.size() || degree(i) != degree(i + 1);
        if (starts_degree) layer_.reset(1, n_);
        const Symbol coefficient = vote(monomials_[i], batch.erased, word);
        batch.messages[word].add(i, coefficient);
        layer_[0].add(monomials_[i], coefficient);
        if (i > 0 && degree(i - 1) == degree(i)) continue;
        evaluate_everywhere(layer_[0]);
        add_word(layer_[0], rest_[0]);
      }
      add_word(batch.words[word], rest_[0]);
      if (!has_tied_) accept_codeword(rest_[0], batch, word);
    }
  }

 private:
  int degree(std::size_t index) const { return std::popcount(monomials_[index]); }

  Symbol vote(std::uint32_t monomial, const Words& erased, std::size_t word) {
    if (n_ > 1024) checkpoint(n_);
    sums_ = rest_;
    fold(sums_.limbs(), monomial, std::bit_xor());
    lost_.reset(1, n_);
    if (!erased.empty()) {
      add_word(erased[word], lost_[0]);
      fold(lost_.limbs(), monomial, std::bit_or());
    }
    // Each subcube's sum is now at its corner where all of the variables are 1.
    Limb corners = ~Limb{0} << (limb_bits - std::min(n_, limb_bits));
    for (unsigned variable = 0; variable < variables_within_limb; ++variable) {
      if ((monomial >> variable & 1) != 0) corners &= where_set(variable);
    }
    const std::size_t upper = monomial >> variables_within_limb;
    int lead = 0;
    for (std::size_t i = upper; i < sums_.limbs().size(); i = (i + 1) | upper) {
      const Limb voters = corners & ~lost_.limbs()[i];
      lead += 2 * std::popcount(sums_.limbs()[i] & voters) - std::popcount(voters);
    }
    has_tied_ |= lead == 0;
    // Taking the first voter's word, unlike a fixed value, favours no message.
    return lead == 0 ? sums_[0][monomial] : static_cast<Symbol>(lead > 0);
  }

  std::span<const std::uint32_t> monomials_;
  std::uint32_t n_;
  Words rest_, layer_, sums_, lost_;
  bool has_tied_ = false;
};

class ReedMuller final : public Codec {
 public:
  ReedMuller(std::vector<std::uint32_t> monomials, std::uint32_t n, std::uint32_t distance)
      : Codec({.n = n,
               .k = static_cast<std::uint32_t>(monomials.size()),
               .corrects = (distance - 1) / 2,
               .detects = distance / 2,
               .fills = distance - 1,
               .distance = distance,
               .codeword_independent = true,
               .takes_erasures = true,
               .systematic = false,
               .erasures = {.mixed = (distance - 1) / 2, .never_guesses = true}}),
        monomials_(std::move(monomials)) {}

  void encode(const Words& messages, Words& words) const override {
    for (std::size_t i = 0; i < messages.size(); ++i) {
      for_each_one(messages[i], [&](std::uint32_t bit) { words[i].add(monomials_[bit], 1); });
      evaluate_everywhere(words[i]);
    }
  }
  std::unique_ptr<Decoder> make_decoder() const override {
    return std::make_unique<ReedDecoder>(monomials_, info().n);
  }

 private:
  std::vector<std::uint32_t> monomials_;
};

std::shared_ptr<const Codec> make_reed_muller(Arguments& arguments) {
  const unsigned r = arguments.size("r");
  const unsigned m = arguments.size("m");
  if (r > m)
    throw InputError(
        fmt::format("the order r comes first and is at most m, as in reed-muller({},{})", m, r));
  return std::make_shared<ReedMuller>(list_monomials(r, m), 1U << m, 1U << (m - r));
}

}  // namespace

void register_reed_muller(Registry& registry) {
  add_binary_code(registry,
                  {"reed-muller",
                   "length 2^m, distance 2^(m-r); decoded by majority logic",
                   {Parameter::integer("r", 0, 16, "order").unnamed(),
                    Parameter::integer("m", 1, 16, "variables").unnamed()},
                   {"reed-muller(1,5)", "reed-muller(3,8)", "reed-muller(1,4, decoder=ml)",
                    "reed-muller(3,5, decoder=ml)", "reed-muller(2,5, decoder=chase)"}},
                  make_reed_muller);
}

}  // namespace fecsim
