#include "fecsim/codecs/compositions/concatenation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "fecsim/codecs/algebra/word_forms.hpp"
#include "fecsim/codecs/compositions/arrangement.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/word_conversions.hpp"

namespace fecsim {
namespace {

/// Adds a word with symbols of one size to a sum with symbols of another, bit for bit.
void regroup(SparseWord word, unsigned from_bits, unsigned to_bits, SparseSum& sum) {
  if (from_bits == to_bits) return sum.add(word);
  for (const SparseSymbol symbol : word) {
    const std::uint32_t end = (symbol.position + 1) * from_bits;
    for (std::uint32_t bit = end - from_bits; bit < end;) {
      const unsigned room = to_bits - bit % to_bits;
      const unsigned count = std::min(room, end - bit);
      const unsigned piece = symbol.value >> (end - bit - count) & ((1U << count) - 1);
      if (piece != 0 || symbol.erased != 0)
        sum.add({bit / to_bits, static_cast<Symbol>(piece << (room - count)), symbol.erased});
      bit += count;
    }
  }
}

/// The same words, seen with symbols of another size.
Words regrouped(const Words& words, std::uint32_t size, unsigned symbol_bits) {
  Words result(words.size(), size, symbol_bits);
  for (std::size_t i = 0; i < words.size(); ++i) {
    std::copy(words[i].limbs().begin(), words[i].limbs().end(), result[i].limbs().begin());
  }
  return result;
}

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

// It takes t + 1 errors to spoil an inner word, and that spoils the outer symbols which its message
// touches. The inner words of a composition are not counted one by one, which is on the safe side.
CodeInfo concatenated_info(const CodeInfo& outer, const CodeInfo& inner,
                           std::uint32_t inner_message_bits) {
  const std::uint32_t overhang =
      outer.symbol_bits - std::gcd(inner_message_bits, outer.symbol_bits);
  const std::uint32_t touched =
      (inner_message_bits + overhang + outer.symbol_bits - 1) / outer.symbol_bits;
  const auto errors_to_spoil = [&](std::uint32_t outer_symbols) {
    return (inner.corrects + 1) * (outer_symbols / touched + 1) - 1;
  };
  CodeInfo frame{.corrects = errors_to_spoil(outer.corrects),
                 .detects = errors_to_spoil(outer.corrects),
                 .fills = inner.fills,
                 .distance = inner.distance * ((outer.distance + touched - 1) / touched),
                 .codeword_independent = outer.codeword_independent && inner.codeword_independent,
                 .takes_erasures = outer.takes_erasures || inner.takes_erasures,
                 .takes_llrs = inner.takes_llrs,
                 .ignores_flat_llrs = inner.ignores_flat_llrs,
                 .systematic = outer.systematic && inner.systematic,
                 .parts = outer.parts};
  if (!lay_out(frame, outer, inner, inner.symbol_bits)) lay_out(frame, outer, inner, 1);
  return frame;
}

/// One outer frame is the message of one inner frame, and both count their parts.
class Concatenation final : public Composition {
 public:
  Concatenation(CodecPointer outer, CodecPointer inner, std::uint32_t inner_message_bits,
                bool erasures)
      : Composition(concatenated_info(outer->info(), inner->info(), inner_message_bits)),
        outer_(std::move(outer)),
        inner_(std::move(inner)),
        erasures_(erasures) {}

  void encode(const Words& messages, Words& frames) const override {
    const CodeInfo& outer = outer_->info();
    Words words(messages.size(), outer.n, outer.symbol_bits);
    outer_->encode(regrouped(messages, outer.k, outer.symbol_bits), words);
    frames = encode_inner(words);
  }

  std::unique_ptr<FrameDecoder> make_frame_decoder() const override;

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
        zero_(1, frame_.n, frame_.symbol_bits) {}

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
    const SparseDecoding& outer = outer_decoder_.decode(outer_words_);

    result.verdicts.failed_parts = outer.verdicts.failed_parts;
    for (std::size_t i = 0; i < received.size(); ++i) {
      // The outer decoder has the last word, even where the inner one failed.
      const bool is_touched = inner.statuses[i] != Status::clean;
      result.verdicts.statuses[i] =
          std::max(outer.verdicts.statuses[i], is_touched ? Status::corrected : Status::clean);
      add_corrections(received[i], outer_words_[i], outer.corrections[i], result.corrections);
      if (frame_.systematic) continue;
      regroup(outer_decoder_.message(i), outer_.symbol_bits, frame_.symbol_bits, sum_);
      move_values_to(result.messages);
    }
  }

 private:
  void move_sum_to(SparseWords& words) {
    words.add(sum_.take());
    words.end_word();
  }

  void move_values_to(SparseWords& words) {
    for (const SparseSymbol symbol : sum_.take()) {
      if (symbol.value != 0) words.add({symbol.position, symbol.value});
    }
    words.end_word();
  }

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
  Words zero_;
  SparseWords inner_words_, outer_words_, decoded_;
};

std::unique_ptr<Composition::FrameDecoder> Concatenation::make_frame_decoder() const {
  return std::make_unique<Worker>(*this);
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

CodecPointer concatenate(CodecPointer outer, CodecPointer inner, bool erasures) {
  const std::uint32_t outer_bits = outer->info().frame_bits();
  const std::uint32_t inner_bits = inner->info().message_bits();
  const std::uint32_t bits = std::max(outer_bits, inner_bits);
  if (bits % outer_bits != 0 || bits % inner_bits != 0) refuse_sizes(outer_bits, inner_bits);
  if (erasures && !outer->info().takes_erasures)
    throw InputError("erasures=true needs an outer code that takes erasures");
  return std::make_shared<Concatenation>(with_parts(std::move(outer), bits / outer_bits),
                                         with_parts(std::move(inner), bits / inner_bits),
                                         inner_bits, erasures);
}

}  // namespace fecsim
