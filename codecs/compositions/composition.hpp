#pragma once

#include <algorithm>
#include <memory>
#include <span>

#include "fecsim/codecs/algebra/sparse_sum.hpp"
#include "fecsim/codecs/linear/message_layout.hpp"
#include "fecsim/core/codec.hpp"
#include "fecsim/core/words/dense_round_trip.hpp"

namespace fecsim {

class WeakPatterns;

using CodecPointer = std::shared_ptr<const Codec>;

/// A codec made of others. It has one decoder, for sparse words and any LLRs, which serves plain
/// words too.
class Composition : public Codec {
 public:
  class FrameDecoder : public SparseDecoder {
   public:
    void decode(const SparseWords& received, SparseDecoding& result) final {
      decode_frames(received, {}, result);
    }
    /// `llrs` is empty on a hard channel.
    virtual void decode_frames(const SparseWords& received, std::span<const Llr> llrs,
                               SparseDecoding& result) = 0;
    /// Optional, for speed: the same for plain words with LLRs, whose hard decisions are far from
    /// sparse. Gives whether it took them.
    virtual bool decode_soft(WordBatch& /*batch*/) { return false; }
  };

  using Codec::Codec;

  std::unique_ptr<Decoder> make_decoder() const final;
  std::unique_ptr<SparseDecoder> make_sparse_decoder() const final { return make_frame_decoder(); }
  virtual std::unique_ptr<FrameDecoder> make_frame_decoder() const = 0;
  /// Puts the weak patterns of its parts together. See WeakPatterns::draw.
  virtual std::vector<SparseSymbol> weak_pattern(WeakPatterns& patterns) const = 0;
};

/// Decodes the words of a component, whatever that codec offers.
class ComponentDecoder {
 public:
  explicit ComponentDecoder(const Codec& codec);

  /// Whether a zero word is known to be clean, so that it needs no visit.
  bool can_skip_zeros(std::span<const Llr> llrs = {}) const {
    return code_.codeword_independent && llrs.empty();
  }

  /// `received` must stay as it is while the results are in use.
  const SparseDecoding& decode(const SparseWords& received, std::span<const Llr> llrs = {});
  /// The decoded message of a word; valid until the next call. Erased symbols are still
  /// erased in a word that failed or, if it is a composition, in the parts that failed.
  SparseWord message(std::size_t word);

  /// The same for plain words, where a message comes in two steps: its bits, which are added to
  /// `message` whatever its symbols, and the symbols that are still erased.
  const WordBatch& decode(const Words& received, const Words& erased, std::span<const Llr> llrs);
  void add_message(std::size_t word, Word message);
  SparseWord lost_symbols(std::size_t word, const Words& erased);

 private:
  /// Sets has_failed_ for a word that failed.
  void note_failed_parts(const Verdicts& verdicts, std::size_t word);
  bool is_in_failed_part(std::uint32_t index) const {
    return has_failed_[index / (code_.k / has_failed_.size())] != 0;
  }

  static constexpr std::uint32_t not_in_message = ~std::uint32_t{0};

  const Codec& codec_;
  const CodeInfo& code_;
  std::unique_ptr<SparseDecoder> hard_;
  std::unique_ptr<DenseRoundTrip> soft_;
  std::unique_ptr<DenseDecoding> plain_;
  std::optional<MessageLayout> layout_;
  const SparseWords* received_ = nullptr;
  SparseWords guesses_;
  SparseDecoding decoding_;
  std::vector<std::uint32_t> message_index_;  // by position
  std::vector<std::uint8_t> has_failed_;      // by part
  SparseSum message_;
};

/// Sorts the symbols of a frame into its component words.
class WordBins {
 public:
  explicit WordBins(std::size_t num_words) : bins_(num_words) {}

  void add(std::uint32_t word, SparseSymbol symbol) {
    if (bins_[word].empty()) filled_.push_back(word);
    bins_[word].push_back(symbol);
  }
  /// Appends the words that got a symbol, or all words, and their numbers; then it is empty again.
  void move_to(bool all, SparseWords& words, std::vector<std::uint32_t>& numbers);

 private:
  std::vector<std::vector<SparseSymbol>> bins_;
  std::vector<std::uint32_t> filled_;
};

/// The most hits that spoil no more than `words` words, if each survives `per_word` of them.
inline std::uint32_t hits_survived(std::uint32_t per_word, std::uint32_t words) {
  return (per_word + 1) * (words + 1) - 1;
}

/// A plugin may leave out the distance that its other promises imply.
inline std::uint32_t implied_distance(const CodeInfo& code) {
  return std::max(code.distance, code.corrects + code.detects + 1);
}

/// Throws InputError if a frame would have more bits than the limit.
void require_frame_fits(double bits);

/// Throws InputError unless both have symbols of plain bits, or the same other alphabet.
void require_one_alphabet(const CodeInfo& a, const CodeInfo& b);

}  // namespace fecsim
