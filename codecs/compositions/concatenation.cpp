#include "fecsim/codecs/compositions/concatenation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>

#include "fecsim/codecs/compositions/arrangement.hpp"
#include "fecsim/codecs/compositions/regrouping.hpp"
#include "fecsim/codecs/compositions/weak_patterns.hpp"
#include "fecsim/codecs/linear/word_forms.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/words/word_arithmetic.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

std::uint32_t place_of_bit(const CodeInfo& code, std::uint32_t message_bit) {
  return code.message_position(message_bit / code.symbol_bits) * code.symbol_bits +
         message_bit % code.symbol_bits;
}

/// Sets the sizes for symbols of this many bits, if the message is made of whole ones.
bool lay_out(CodeInfo& frame, const CodeInfo& outer, const CodeInfo& inner, unsigned symbol_bits) {
  if (outer.message_bits() % (symbol_bits * outer.parts) != 0) return false;
  frame.symbol_bits = symbol_bits;
  frame.n = inner.frame_bits() / symbol_bits;
  frame.k = outer.message_bits() / symbol_bits;
  frame.message_positions.clear();
  for (std::uint32_t bit = 0; frame.systematic && bit < outer.message_bits(); ++bit) {
    const std::uint32_t place = place_of_bit(inner, place_of_bit(outer, bit));
    if (bit % symbol_bits == 0) frame.message_positions.push_back(place / symbol_bits);
    if (place != frame.message_positions.back() * symbol_bits + bit % symbol_bits) return false;
  }
  return true;
}

// An inner word with more hits than it survives spoils the outer symbols that its message touches.
// They arrive wrong, or erased, or some of each. The inner words of a composition are not counted
// one by one, which is on the safe side.
CodeInfo concatenated_info(const CodeInfo& outer, const CodeInfo& inner,
                           std::uint32_t inner_message_bits, bool erasures) {
  const std::uint32_t overhang =
      outer.symbol_bits - std::gcd(inner_message_bits, outer.symbol_bits);
  const std::uint32_t touched =
      (inner_message_bits + overhang + outer.symbol_bits - 1) / outer.symbol_bits;
  const std::uint32_t corrects =
      hits_survived(inner.corrects, (erasures ? outer.survives_mix() : outer.corrects) / touched);
  // A failed word that does not hold its message has no erased symbols to pass on.
  const bool only_erases = inner.erasures.never_guesses && (erasures || inner.systematic);
  const std::uint32_t fills =
      hits_survived(inner.survives_erasures(),
                    (only_erases ? outer.survives_erasures() : outer.survives_mix()) / touched);
  const bool takes_erasures = outer.takes_erasures || inner.takes_erasures;
  CodeInfo frame{.corrects = corrects,
                 .detects = corrects,
                 .fills = takes_erasures ? fills : 0,
                 .distance = inner.distance * ((outer.distance + touched - 1) / touched),
                 .codeword_independent = outer.codeword_independent && inner.codeword_independent,
                 .takes_erasures = takes_erasures,
                 .takes_llrs = inner.takes_llrs,
                 .ignores_flat_llrs = inner.ignores_flat_llrs,
                 .systematic = outer.systematic && inner.systematic,
                 .parts = outer.parts,
                 .erasures = {hits_survived(inner.survives_mix(), outer.survives_mix() / touched),
                              only_erases && outer.erasures.never_guesses}};
  frame.alphabet = inner.alphabet;
  frame.acceptance = outer.acceptance;
  frame.is_iterative = inner.is_iterative || outer.is_iterative;
  frame.iterations = (inner.is_iterative ? inner : outer).iterations;
  if (!lay_out(frame, outer, inner, inner.symbol_bits)) lay_out(frame, outer, inner, 1);
  frame.transmission.inverted_bits =
      regrouped(inner.transmission.inverted_bits, frame.n, frame.symbol_bits);
  return frame;
}

/// One outer frame is the message of one inner frame, and both count their parts.
class Concatenation final : public Composition {
 public:
  /// `inner` is one or more of `inner_word` in a row.
  Concatenation(CodecPointer outer, CodecPointer inner, CodecPointer inner_word, bool erasures)
      : Composition(concatenated_info(outer->info(), inner->info(),
                                      inner_word->info().message_bits(), erasures)),
        outer_(std::move(outer)),
        inner_(std::move(inner)),
        inner_word_(std::move(inner_word)),
        erasures_(erasures) {}

  void encode(const Words& messages, Words& frames) const override {
    const CodeInfo& outer = outer_->info();
    Words words(messages.size(), outer.n, outer.symbol_bits);
    outer_->encode(regrouped(messages, outer.k, outer.symbol_bits), words);
    frames = encode_inner(words);
  }

  std::unique_ptr<FrameDecoder> make_frame_decoder() const override;
  std::vector<SparseSymbol> weak_pattern(WeakPatterns& patterns) const override;

 private:
  class Worker;

  Words encode_inner(const Words& outer_words) const {
    const CodeInfo& inner = inner_->info();
    Words frames(outer_words.size(), inner.n, inner.symbol_bits);
    inner_->encode(regrouped(outer_words, inner.k, inner.symbol_bits), frames);
    return regrouped(frames, info().n, info().symbol_bits);
  }

  CodecPointer outer_;
  CodecPointer inner_;
  CodecPointer inner_word_;
  bool erasures_;
};

class Concatenation::Worker final : public FrameDecoder {
 public:
  explicit Worker(const Concatenation& code)
      : code_(code),
        frame_(code.info()),
        outer_(code.outer_->info()),
        inner_(code.inner_->info()),
        outer_decoder_(*code.outer_),
        inner_decoder_(*code.inner_),
        sum_(std::max(frame_.n, outer_.n)),
        zero_(1, frame_.n, frame_.symbol_bits),
        outer_zero_(1, outer_.n, outer_.symbol_bits) {}

  void decode_frames(const SparseWords& received, std::span<const Llr> llrs,
                     SparseDecoding& result) override {
    inner_words_.clear();
    for (std::size_t i = 0; i < received.size(); ++i) {
      regroup(received[i], frame_.symbol_bits, inner_.symbol_bits, sum_);
      move_sum_to(inner_words_);
    }
    const Verdicts& inner = inner_decoder_.decode(inner_words_, llrs).verdicts;

    outer_words_.clear();
    for (std::uint32_t i = 0; i < received.size(); ++i) {
      regroup(inner_decoder_.message(i), inner_.symbol_bits, outer_.symbol_bits, sum_);
      if (code_.erasures_) erase(inner.failed_parts_of(i));
      move_sum_to(outer_words_);
    }
    const SparseDecoding& outer = decode_outer(inner, result.verdicts);
    for (std::size_t i = 0; i < received.size(); ++i) {
      add_corrections(received[i], outer_words_[i], outer.corrections[i], result.corrections);
      if (frame_.systematic) continue;
      regroup(outer_decoder_.message(i), outer_.symbol_bits, frame_.symbol_bits, sum_);
      move_values_to(result.messages);
    }
  }

  bool decode_soft(WordBatch& batch) override {
    if (frame_.symbol_bits != inner_.symbol_bits) return false;
    const std::size_t count = batch.words.size();
    const Verdicts& inner = inner_decoder_.decode(batch.words, batch.erased, batch.llrs).verdicts;

    outer_words_.clear();
    plain_outer_words_.reset(count, outer_.n, outer_.symbol_bits);
    for (std::uint32_t i = 0; i < count; ++i) {
      inner_decoder_.add_message(i, plain_outer_words_[i]);
      decoded_.clear();
      add_difference(plain_outer_words_[i], outer_zero_[0], decoded_);
      sum_.add(decoded_.open_word());
      regroup(inner_decoder_.lost_symbols(i, batch.erased), inner_.symbol_bits, outer_.symbol_bits,
              sum_);
      if (code_.erasures_) erase(inner.failed_parts_of(i));
      move_sum_to(outer_words_);
    }
    add_words(decode_outer(inner, batch.verdicts).corrections, plain_outer_words_);
    batch.words = code_.encode_inner(plain_outer_words_);
    for (std::size_t i = 0; !frame_.systematic && i < count; ++i) {
      const Word message(batch.messages[i].limbs().data(), outer_.k, outer_.symbol_bits);
      for (const SparseSymbol symbol : outer_decoder_.message(i))
        message.add(symbol.position, symbol.value);
    }
    return true;
  }

 private:
  /// The outer decoder has the last word, even where the inner one failed.
  const SparseDecoding& decode_outer(const Verdicts& inner, Verdicts& verdicts) {
    const SparseDecoding& outer = outer_decoder_.decode(outer_words_);
    verdicts.iterations = (inner_.is_iterative ? inner : outer.verdicts).iterations;
    verdicts.failed_parts = outer.verdicts.failed_parts;
    verdicts.statuses = outer.verdicts.statuses;
    for (std::size_t i = 0; i < outer_words_.size(); ++i) {
      if (inner.statuses[i] != Status::clean)
        verdicts.statuses[i] = std::max(verdicts.statuses[i], Status::corrected);
    }
    return outer;
  }

  void move_sum_to(SparseWords& words) {
    words.add(sum_.take());
    words.end_word();
  }

  void move_values_to(SparseWords& words) { add_values(sum_.take(), words); }

  void erase(std::span<const FailedPart> failed_parts) {
    const std::uint32_t bits = inner_.message_bits() / inner_.parts;
    for (const FailedPart failed : failed_parts) {
      const std::uint32_t last = ((failed.part + 1) * bits - 1) / outer_.symbol_bits;
      for (std::uint32_t i = failed.part * bits / outer_.symbol_bits; i <= last; ++i)
        sum_.add({i, 0, 1});
    }
  }

  /// The decoded frame is the inner encoding of the decoded outer word.
  void add_corrections(SparseWord received, SparseWord outer_word, SparseWord outer_fixes,
                       SparseWords& corrections) {
    sum_.add(outer_word);
    sum_.add(outer_fixes);
    decoded_.clear();
    move_values_to(decoded_);
    if (!decoded_[0].empty() || !inner_.codeword_independent) {  // a linear code sends zero as zero
      Words word(1, outer_.n, outer_.symbol_bits);
      add_words(decoded_, word);
      decoded_.clear();
      add_difference(code_.encode_inner(word)[0], zero_[0], decoded_);
      sum_.add(decoded_.open_word());
    }
    sum_.add(received);
    move_values_to(corrections);
  }

  const Concatenation& code_;
  const CodeInfo& frame_;
  const CodeInfo& outer_;
  const CodeInfo& inner_;
  ComponentDecoder outer_decoder_;
  ComponentDecoder inner_decoder_;
  SparseSum sum_;
  Words zero_, outer_zero_, plain_outer_words_;
  SparseWords inner_words_, outer_words_, decoded_;
};

std::unique_ptr<Composition::FrameDecoder> Concatenation::make_frame_decoder() const {
  return std::make_unique<Worker>(*this);
}

// Spoils the inner words that carry a weak pattern of the outer code: towards that very pattern, or
// wherever they are weak themselves.
std::vector<SparseSymbol> Concatenation::weak_pattern(WeakPatterns& patterns) const {
  const CodeInfo& outer = outer_->info();
  const CodeInfo& inner = inner_word_->info();
  const std::vector<SparseSymbol> aim = patterns.draw(*outer_);
  Words outer_words(2, outer.n, outer.symbol_bits);
  for (const SparseSymbol error : aim) outer_words[0].add(error.position, error.value);
  const Words frames = regrouped(encode_inner(outer_words), inner_->info().n, inner.symbol_bits);
  SparseWords difference;
  add_difference(frames[0], frames[1], difference);
  flips_to_errors(inner.alphabet, frames[1], difference.open_word());
  std::map<std::uint32_t, std::vector<SparseSymbol>> by_word;
  for (const SparseSymbol symbol : difference.open_word())
    by_word[symbol.position / inner.n].push_back({symbol.position % inner.n, symbol.value});

  std::vector<SparseSymbol> pattern;
  for (const SparseSymbol error : aim) {
    const auto word =
        by_word.lower_bound(error.position * outer.symbol_bits / inner.message_bits());
    if (word == by_word.end()) continue;
    const auto hits =
        patterns.pick(3) == 0 ? patterns.draw(*inner_word_) : patterns.reorder(word->second);
    for (SparseSymbol hit : patterns.cut(hits, inner)) {
      hit.position += word->first * inner.n;
      if (info().symbol_bits != inner.symbol_bits)
        hit = {(hit.position + 1) * inner.symbol_bits - 1 - std::countr_zero(hit.value)};
      pattern.push_back(hit);
    }
    by_word.erase(word);
  }
  return pattern;
}

[[noreturn]] void refuse_sizes(std::uint32_t outer_bits, std::uint32_t inner_bits) {
  const auto fits = [&](std::uint32_t bits) {
    return outer_bits % bits == 0 || bits % outer_bits == 0;
  };
  std::uint32_t below = inner_bits;
  std::uint32_t above = inner_bits;
  while (!fits(below)) --below;
  while (!fits(above)) ++above;
  throw InputError(fmt::format(
      "an outer word has {} bits and an inner message {}, and neither divides the other; use an "
      "inner code with {} or {} message bits, or interleave(OUTER, depth={})",
      outer_bits, inner_bits, below, above, inner_bits / std::gcd(outer_bits, inner_bits)));
}

CodecPointer with_parts(CodecPointer code, std::uint32_t count) {
  if (count == 1 && code->info().parts != 0) return code;
  return repeat(std::move(code), count, Counted::their_parts);
}

}  // namespace

CodecPointer concatenate(CodecPointer outer, const CodecPointer& inner, bool erasures) {
  require_one_alphabet(outer->info(), inner->info());
  const std::uint32_t outer_bits = outer->info().frame_bits();
  const std::uint32_t inner_bits = inner->info().message_bits();
  const std::uint32_t bits = std::max(outer_bits, inner_bits);
  if (bits % outer_bits != 0 || bits % inner_bits != 0) refuse_sizes(outer_bits, inner_bits);
  if (erasures && !outer->info().takes_erasures)
    throw InputError("erasures=true needs an outer code that takes erasures");
  return std::make_shared<Concatenation>(with_parts(std::move(outer), bits / outer_bits),
                                         with_parts(inner, bits / inner_bits), inner, erasures);
}

}  // namespace fecsim
