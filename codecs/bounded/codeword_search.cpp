#include "fecsim/codecs/bounded/codeword_search.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/core/checkpoint.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

class BinarySearch final : public SparseDecoder {
 public:
  BinarySearch(const StandardForm& form, const Words& parities, std::uint32_t radius)
      : form_(form),
        parities_(parities),
        radius_(radius),
        places_(form.places()),
        rest_(1, form.checks.size()) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    for (std::size_t word = 0; word < received.size(); ++word) {
      std::ranges::fill(rest_.limbs(), 0);
      for (const SparseSymbol one : received[word]) {
        const std::uint32_t place = places_[one.position];
        place < form_.k() ? add_word(parities_[place], rest_[0])
                          : rest_[0].add(place - form_.k(), 1);
      }
      bool is_found = false;
      for (std::uint32_t guesses = 0; !is_found && guesses <= std::min(radius_, form_.k());
           ++guesses)
        is_found = guess(0, guesses, radius_ - guesses, result.corrections);
      if (is_found)
        for_each_one(rest_[0], [&](std::uint32_t i) { result.corrections.add({form_.checks[i]}); });
      result.verdicts.statuses[word] = status_of(is_found, result.corrections.open_word().size());
      result.corrections.end_word();
    }
  }

 private:
  bool is_rest_within(std::uint32_t allowed) {
    std::uint32_t weight = 0;
    for (const Limb limb : rest_.limbs()) {
      if ((weight += std::popcount(limb)) > allowed) return false;
    }
    return true;
  }

  bool guess(std::uint32_t first_row, std::uint32_t guesses_left, std::uint32_t allowed,
             SparseWords& corrections) {
    if (guesses_left == 0) return is_rest_within(allowed);
    checkpoint(rest_.limbs().size() * (form_.k() - first_row));
    for (std::uint32_t row = first_row; row + guesses_left <= form_.k(); ++row) {
      add_word(parities_[row], rest_[0]);
      if (guess(row + 1, guesses_left - 1, allowed, corrections)) {
        corrections.add({form_.information[row]});
        return true;
      }
      add_word(parities_[row], rest_[0]);
    }
    return false;
  }

  const StandardForm& form_;
  const Words& parities_;
  std::uint32_t radius_;
  std::vector<std::uint32_t> places_;
  Words rest_;
};

}  // namespace

double cost_of_search(std::uint32_t n, std::uint32_t k, std::uint32_t q, std::uint32_t radius) {
  double guesses = 1;
  double of_weight = 1;
  for (std::uint32_t weight = 1; weight <= std::min(radius, k) && guesses < 1e30; ++weight) {
    of_weight *= (k - weight + 1.0) / weight;
    guesses += of_weight * std::min(q - 1, radius - weight + 1);
    of_weight *= q - 1;
  }
  return guesses * (q == 2 ? 4 + (n - k) / 32.0 : 8 + 2.0 * (n - k));
}

std::unique_ptr<SparseDecoder> make_binary_search(const StandardForm& form, const Words& parities,
                                                  std::uint32_t radius) {
  return std::make_unique<BinarySearch>(form, parities, radius);
}

CodewordSearch::CodewordSearch(const StandardForm& form, std::uint32_t corrects,
                               std::uint32_t fills)
    : code_(form),
      field_(*form.field),
      corrects_(corrects),
      fills_(fills),
      places_(form.places()),
      form_(&form),
      exchanged_{form.field},
      rests_(std::min(corrects, form.k()) + 1, form.checks.size()) {}

// The errors in the checks are the syndrome plus the errors in the information times the parities.
bool CodewordSearch::find_errors(SparseWord word, std::vector<SparseSymbol>& errors) {
  const std::uint32_t k = code_.k();
  const std::uint32_t erasures = std::ranges::count(word, 1, &SparseSymbol::erased);
  if (erasures > fills_) return false;
  const std::span<Element> syndrome = rests_[0];
  std::ranges::fill(syndrome, 0);
  is_erased_.assign(syndrome.size(), 0);
  for (const SparseSymbol symbol : word) {
    const std::uint32_t place = places_[symbol.position];
    if (place < k) {
      add_multiple(field_, code_.parities[place], field_.negate(symbol.value), syndrome);
    } else {
      syndrome[place - k] = field_.add(syndrome[place - k], symbol.value);
      is_erased_[place - k] = symbol.erased;
    }
  }
  form_ = &code_;
  for (const SparseSymbol symbol : word) {
    if (symbol.erased != 0 && places_[symbol.position] < k) make_check_of(symbol.position);
  }
  const std::uint32_t radius = std::min(corrects_, (fills_ - erasures) / 2);
  found_.clear();
  for (std::uint32_t guesses = 0; guesses <= std::min(radius, k); ++guesses) {
    allowed_in_checks_ = radius - guesses;
    if (!guess(0, 0, guesses)) continue;
    errors = found_;
    return true;
  }
  return false;
}

// A pivot step. Fewer erasures than the distance always leave a check to exchange it with.
void CodewordSearch::make_check_of(std::uint32_t erased_position) {
  if (form_ == &code_) {
    exchanged_.information = code_.information;
    exchanged_.checks = code_.checks;
    exchanged_.parities = code_.parities;
    form_ = &exchanged_;
  }
  const std::uint32_t row = places_[erased_position];
  const std::span<Element> pivot = exchanged_.parities[row];
  std::size_t check = 0;
  while (is_erased_.at(check) != 0 || pivot[check] == 0) ++check;
  const Element lead = std::exchange(pivot[check], 1);
  for (Element& entry : pivot) entry = field_.divide(entry, lead);
  const auto substitute = [&](std::span<Element> other) {
    add_multiple(field_, pivot, field_.negate(std::exchange(other[check], 0)), other);
  };
  for (std::uint32_t other = 0; other < code_.k(); ++other) {
    if (other != row) substitute(exchanged_.parities[other]);
  }
  substitute(rests_[0]);
  checkpoint(code_.k() * pivot.size());
  std::swap(exchanged_.information[row], exchanged_.checks[check]);
  is_erased_[check] = 1;
}

bool CodewordSearch::guess(std::uint32_t level, std::uint32_t first_row,
                           std::uint32_t guesses_left) {
  const std::span<const Element> rest = rests_[level];
  if (guesses_left == 0) {
    std::uint32_t weight = 0;
    for (std::size_t i = 0; i < rest.size(); ++i)
      weight += rest[i] != 0 && is_erased_[i] == 0 ? 1 : 0;
    for (std::size_t i = 0; weight <= allowed_in_checks_ && i < rest.size(); ++i) {
      if (rest[i] != 0) found_.push_back({form_->checks[i], rest[i]});
    }
    return weight <= allowed_in_checks_;
  }
  for (std::uint32_t row = first_row; row + guesses_left <= code_.k(); ++row) {
    if (guesses_left > 1 || field_.order() <= allowed_in_checks_) {
      for (std::uint32_t value = 1; value < field_.size(); ++value) {
        if (try_error(level, row, static_cast<Element>(value), guesses_left - 1)) return true;
      }
      continue;
    }
    // The last error must cancel one of any few checks that it touches.
    const std::span<const Element> parities = form_->parities[row];
    for (std::size_t i = 0, tried = 0; i < rest.size() && tried <= allowed_in_checks_; ++i) {
      if (parities[i] == 0 || is_erased_[i] != 0) continue;
      ++tried;
      const Element value = field_.negate(field_.divide(rest[i], parities[i]));
      if (value != 0 && try_error(level, row, value, 0)) return true;
    }
  }
  return false;
}

bool CodewordSearch::try_error(std::uint32_t level, std::uint32_t row, Element value,
                               std::uint32_t guesses_left) {
  checkpoint(rests_.columns());
  std::ranges::copy(rests_[level], rests_[level + 1].begin());
  add_multiple(field_, form_->parities[row], value, rests_[level + 1]);
  if (!guess(level + 1, row + 1, guesses_left)) return false;
  found_.push_back({form_->information[row], value});
  return true;
}

}  // namespace fecsim
