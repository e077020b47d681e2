#include "fecsim/codecs/operators/selection.hpp"

#include <algorithm>

#include "fecsim/codecs/compositions/weak_patterns.hpp"
#include "fecsim/codecs/linear/codec_variant.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/core/words/encoding.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t place_of_punctured = ~std::uint32_t{0};
constexpr std::uint32_t place_of_zeroed = place_of_punctured - 1;

/// By position in the part.
std::vector<std::uint32_t> places_of(const CodeInfo& part, const Selection& selection) {
  std::vector<std::uint32_t> places(part.n, place_of_punctured);
  for (const std::uint32_t position : selection.zeroed) places[position] = place_of_zeroed;
  for (std::uint32_t i = 0; i < selection.sources.size(); ++i) {
    if (selection.sources[i] != Selection::negated_sum) places[selection.sources[i]] = i;
  }
  return places;
}

std::uint32_t reduced_by(std::uint32_t count, std::size_t loss) {
  return count - std::min<std::size_t>(count, loss);
}

void add_selected_promises(CodeInfo& code, const CodeInfo& part, const Selection& selection) {
  const std::size_t lost = selection.punctured.size();
  const bool trades = part.erasures.trades_for_errors && lost <= part.fills;
  code.takes_erasures = part.takes_erasures;
  code.fills = part.takes_erasures ? reduced_by(part.fills, lost) : 0;
  code.corrects = lost == 0 ? part.corrects
                  : trades  ? std::min(part.corrects, code.fills / 2)
                            : reduced_by(part.survives_mix(), lost);
  code.detects = lost == 0 ? part.detects : code.corrects;
  code.erasures = {reduced_by(part.erasures.mixed, lost), part.erasures.never_guesses, trades};
  code.distance = std::max(reduced_by(implied_distance(part), lost), 1U);
  if (code.n > part.n && part.symbol_bits == 1) code.distance += code.distance % 2;
  for (std::uint32_t* promise : {&code.corrects, &code.detects, &code.fills})
    *promise = std::min(*promise, code.n);
}

CodeInfo selected_info(const CodeInfo& part, const Selection& selection) {
  // The guess at a punctured symbol is right on the zero word, and a zeroed one is known for
  // certain.
  CodeInfo code{.n = static_cast<std::uint32_t>(selection.sources.size()),
                .symbol_bits = part.symbol_bits,
                .codeword_independent = part.codeword_independent && selection.punctured.empty(),
                .takes_llrs = part.takes_llrs,
                .ignores_flat_llrs = part.ignores_flat_llrs && selection.zeroed.empty(),
                .is_iterative = part.is_iterative,
                .systematic = part.systematic,
                .iterations = part.iterations,
                .alphabet = part.alphabet,
                .acceptance = part.acceptance};
  add_selected_promises(code, part, selection);
  if (selection.encoder) {
    code.k = selection.encoder->info().k;
    code.systematic = true;
    code.message_positions = selection.encoder->info().message_positions;
    return code;
  }
  code.k = part.k - selection.zeroed.size();
  const std::vector<std::uint32_t> places = places_of(part, selection);
  for (std::uint32_t i = 0; code.systematic && i < part.k; ++i) {
    const std::uint32_t place = places[part.message_position(i)];
    if (place != place_of_zeroed) code.message_positions.push_back(place);
    code.systematic = place != place_of_punctured;
  }
  if (!code.systematic) code.message_positions.clear();
  return code;
}

class Selected final : public Composition {
 public:
  Selected(CodecPointer part, Selection selection)
      : Composition(selected_info(part->info(), selection)),
        part_(std::move(part)),
        selection_(std::move(selection)),
        places_(places_of(part_->info(), selection_)) {}

  void encode(const Words& messages, Words& words) const override {
    if (selection_.encoder) return selection_.encoder->encode(messages, words);
    const CodeInfo& part = part_->info();
    const Words whole =
        codewords_of(*part_, selection_.zeroed.empty() ? messages : with_zeros(messages));
    for (std::size_t i = 0; i < messages.size(); ++i) {
      Symbol sum = 0;
      for (std::uint32_t position = 0; position < part.n; ++position) {
        const Symbol symbol = whole[i][position];
        sum = part.alphabet.add(sum, symbol);
        if (places_[position] < info().n) words[i].add(places_[position], symbol);
      }
      if (is_extended()) words[i].add(part.n, part.alphabet.subtract(0, sum));
    }
  }

  std::unique_ptr<FrameDecoder> make_frame_decoder() const override;

  std::vector<SparseSymbol> weak_pattern(WeakPatterns& patterns) const override {
    std::vector<SparseSymbol> pattern;
    if (is_extended() && patterns.pick(2) == 0) pattern.push_back({info().n - 1});
    for (const SparseSymbol error : patterns.draw(*part_)) {
      if (places_[error.position] < info().n)
        pattern.push_back({places_[error.position], error.value});
    }
    return pattern;
  }

 private:
  class Worker;

  bool is_extended() const { return selection_.sources.back() == Selection::negated_sum; }

  Words with_zeros(const Words& messages) const {
    const CodeInfo& part = part_->info();
    Words whole(messages.size(), part.k, part.symbol_bits);
    for (std::size_t i = 0; i < messages.size(); ++i) {
      for (std::uint32_t j = 0, next = 0; j < part.k; ++j) {
        if (places_[part.message_position(j)] != place_of_zeroed)
          whole[i].add(j, messages[i][next++]);
      }
    }
    return whole;
  }

  CodecPointer part_;
  Selection selection_;
  std::vector<std::uint32_t> places_;
};

class Selected::Worker final : public FrameDecoder {
 public:
  explicit Worker(const Selected& code)
      : code_(code),
        sources_(code.selection_.sources),
        decoder_(*code.part_),
        decoded_(code.is_extended() ? code.info().n : 0) {}

  void decode_frames(const SparseWords& received, std::span<const Llr> llrs,
                     SparseDecoding& result) override {
    restore(received);
    restore(llrs);
    const SparseDecoding& decoding = decoder_.decode(words_, llrs_);
    result.verdicts.iterations = decoding.verdicts.iterations;
    for (std::size_t word = 0; word < received.size(); ++word) {
      bool is_valid = decoding.verdicts.statuses[word] != Status::failed;
      for (const SparseSymbol fix : decoding.corrections[word]) {
        const std::uint32_t place = code_.places_[fix.position];
        if (place < code_.info().n) result.corrections.add({place, fix.value});
        is_valid &= place != place_of_zeroed;
      }
      if (is_valid && code_.is_extended()) mend_extension(received[word], result.corrections);
      result.verdicts.statuses[word] =
          status_of(is_valid, result.corrections.open_word().size() +
                                  std::ranges::count(received[word], 1, &SparseSymbol::erased));
      result.corrections.end_word();
      if (!code_.info().systematic) add_values(decoder_.message(word), result.messages);
    }
  }

 private:
  void restore(const SparseWords& received) {
    words_.clear();
    for (std::size_t word = 0; word < received.size(); ++word) {
      for (const SparseSymbol symbol : received[word]) {
        if (sources_[symbol.position] != Selection::negated_sum)
          words_.add({sources_[symbol.position], symbol.value, symbol.erased});
      }
      for (const std::uint32_t position : code_.selection_.punctured) words_.add({position, 0, 1});
      words_.end_word();
    }
  }

  void restore(std::span<const Llr> llrs) {
    const std::size_t bits = code_.info().symbol_bits;
    llrs_.clear();
    for (std::size_t start = 0; start < llrs.size(); start += code_.info().frame_bits()) {
      for (const std::uint32_t place : code_.places_) {
        for (std::size_t bit = 0; bit < bits; ++bit) {
          llrs_.push_back(place == place_of_punctured ? Llr()
                          : place == place_of_zeroed  ? Llr{Llr::certain}
                                                      : llrs[start + place * bits + bit]);
        }
      }
    }
  }

  void mend_extension(SparseWord received, SparseWords& corrections) {
    const Alphabet alphabet = code_.info().alphabet;
    const std::uint32_t last = code_.info().n - 1;
    decoded_.add(received);
    decoded_.add(corrections.open_word());
    const Symbol given = decoded_[last];
    Symbol due = given;
    for (const SparseSymbol symbol : decoded_.take()) due = alphabet.subtract(due, symbol.value);
    if (due != given) corrections.add({last, static_cast<Symbol>(due ^ given)});
  }

  const Selected& code_;
  const std::vector<std::uint32_t>& sources_;
  ComponentDecoder decoder_;
  SparseWords words_;
  std::vector<Llr> llrs_;
  SparseSum decoded_;
};

std::unique_ptr<Composition::FrameDecoder> Selected::make_frame_decoder() const {
  return std::make_unique<Worker>(*this);
}

}  // namespace

bool can_fill(const CodeInfo& part, std::size_t punctured) {
  return punctured <= part.survives_erasures();
}

CodecPointer select_positions(CodecPointer part, Selection selection) {
  return std::make_shared<Selected>(std::move(part), std::move(selection));
}

CodecPointer with_selected_inversions(CodecPointer code, const CodeInfo& part,
                                      const Selection& selection) {
  const Words& inverted = part.transmission.inverted_bits;
  if (inverted.empty()) return code;
  return with_inverted_bits(std::move(code), [&](std::uint32_t position) {
    const std::uint32_t source = selection.sources[position];
    return source == Selection::negated_sum ? Symbol{0} : inverted[0][source];
  });
}

}  // namespace fecsim
