#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "fecsim/core/alphabet.hpp"
#include "fecsim/core/sparse_words.hpp"
#include "fecsim/core/words.hpp"

namespace fecsim {

inline constexpr std::uint32_t max_frame_bits = 1U << 24;
inline constexpr unsigned max_symbol_bits = 16;

/// ln(P(0) / P(1)) of one bit: positive means 0. A zero has a blind guess in its sign bit.
struct Llr {
  /// The largest size; sums of many stay finite.
  static constexpr float certain = 1e6F;

  float value = 0;

  bool operator==(const Llr&) const = default;
};

/// LLRs rounded to the nearest whole number of steps from 1 to `limit`, with their signs.
struct LlrGrid {
  static constexpr int max_limit = 63;

  float step = 1;
  int limit = max_limit;
};

/// What a decoder says of a word. Only the engine knows whether it is true.
enum class Status : std::uint8_t { clean, corrected, failed };

/// What a decoder promises of erasures, beyond CodeInfo::fills. Compositions derive their own
/// guarantees from these, so they claim less for a part that leaves them out.
struct ErasurePromises {
  /// Every pattern of up to this many symbols, some wrong and some erased, is corrected.
  std::uint32_t mixed = 0;
  /// Erasures alone, however many, never mislead it: it fills them in or fails, and where it fails
  /// it spoils no message symbol in the word. A decoder that always picks a codeword cannot say so.
  bool never_guesses = false;
  /// e errors beside s erasures are corrected whenever e <= corrects and 2e + s <= fills.
  bool trades_for_errors = false;
};

/// How the encoder's words differ from those on the channel.
struct Transmission {
  /// One word, or none: the bits that a standard inverts on their way to the channel and back.
  /// Encoders and decoders work without them, and so stay linear.
  Words inverted_bits{};

  /// Turns the encoder's words into those on the channel, and back.
  void invert(Words& words) const;
};

/// The LLRs that a decoder can give of its own result.
struct SoftOutput {
  /// WordBatch::message_llrs
  bool message = false;
};

/// What Verdicts::iterations counts.
struct IterationCount {
  /// In a composition, it is the sum over so many component words.
  std::uint32_t words = 1;
};

/// The words that a decoder lets pass.
struct Acceptance {
  /// Whether some are not the encoder's, as where a check of 0 is taken for one of 9.
  bool passes_other_checks = false;
};

/// What a code is, and what its decoder takes and promises. Lengths count symbols.
struct CodeInfo {
  std::uint32_t n = 0;
  std::uint32_t k = 0;
  unsigned symbol_bits = 1;

  /// Every pattern of up to `corrects` wrong symbols is corrected, and none of up to `detects`
  /// passes silently. `verify` holds the codec to both.
  std::uint32_t corrects = 0;
  std::uint32_t detects = 0;
  /// Every pattern of up to this many erasures is filled in.
  std::uint32_t fills = 0;
  /// Whether the decoder fails on all other patterns, unless they lie as near to another codeword.
  /// That makes exact error rates known.
  bool bounded_distance = false;
  /// A lower bound on the minimum distance.
  std::uint32_t distance = 1;

  /// The claim that allows the `pattern` method: the code is linear, and adding a codeword to the
  /// received word adds it to the decoded word and changes nothing else, ties included.
  bool codeword_independent = false;
  /// Without these, the decoder gets a blind guess for an erased symbol, and hard decisions.
  bool takes_erasures = false;
  bool takes_llrs = false;
  /// Whether hard decisions and erasures serve it as well as LLRs that all have one size. Channels
  /// such as the BSC then run faster, and with the stratified method.
  bool ignores_flat_llrs = false;
  /// For speed, if a binary decoder rounds its LLRs so: it then gets WordBatch::rounded_llrs in
  /// their place from a channel that can draw those directly.
  std::optional<LlrGrid> llr_grid{};
  /// Whether the decoder reports Verdicts::iterations.
  bool is_iterative = false;

  /// Whether the word holds the message. If not, the decoder also returns the message.
  bool systematic = true;
  /// Where the word holds each message symbol; empty for the first k positions.
  std::vector<std::uint32_t> message_positions{};
  /// In a composition, the number of outermost component words. They share the message in equal,
  /// consecutive runs. Zero for a plain code.
  std::uint32_t parts = 0;

  /// The fields above stay in their order. Anything new comes in a group, and at the end.
  ErasurePromises erasures{};
  Transmission transmission{};
  SoftOutput soft_output{};
  IterationCount iterations{};
  /// Unless it is the default, Codec sets symbol_bits to fit.
  Alphabet alphabet{};
  Acceptance acceptance{};

  std::uint32_t symbol_values() const { return alphabet.size(symbol_bits); }
  std::uint32_t frame_bits() const { return n * symbol_bits; }
  std::uint32_t message_bits() const { return k * symbol_bits; }
  double rate() const { return static_cast<double>(k) / n; }
  std::uint32_t message_position(std::uint32_t index) const {
    return message_positions.empty() ? index : message_positions[index];
  }
  /// Like `fills` and `erasures.mixed`, but also for a decoder that gets guesses for erasures.
  std::uint32_t survives_erasures() const { return takes_erasures ? fills : corrects; }
  std::uint32_t survives_mix() const { return takes_erasures ? erasures.mixed : corrects; }
};

/// A component word of a composition that its decoder gave up on.
struct FailedPart {
  std::uint32_t word = 0;  // index in the batch
  std::uint32_t part = 0;
};

/// What a decoder says of a batch.
struct Verdicts {
  std::vector<Status> statuses;
  std::vector<FailedPart> failed_parts;   // compositions only, ascending by word
  std::vector<std::uint32_t> iterations;  // by word; an iterative decoder sizes it

  std::span<const FailedPart> failed_parts_of(std::size_t word) const;
  void reset(std::size_t num_words) {
    statuses.assign(num_words, Status::failed);
    failed_parts.clear();
    iterations.clear();
  }
};

/// Received words on their way through a decoder. The caller sizes and clears the outputs.
struct WordBatch {
  Words words;                // in: hard decisions; out: the decoded words
  Words erased;               // in: one bit per symbol; empty if nothing is erased
  std::span<const Llr> llrs;  // in: one per bit, word after word; empty if the channel gives none
  Verdicts verdicts;          // out
  Words messages;             // out, if the code is not systematic
  /// In: steps of CodeInfo::llr_grid. Each word's start on a multiple of 64.
  std::span<const std::int8_t> rounded_llrs{};
  /// Out, unless empty, which it is without CodeInfo::soft_output: the a-posteriori LLR of each
  /// message bit, word after word. Their signs are the decoded message.
  std::span<Llr> message_llrs{};
};

/// Decodes plain words. It belongs to one thread and owns that thread's scratch space.
/// The result for a word must not depend on the other words of the batch, or on earlier ones.
class Decoder {
 public:
  virtual ~Decoder() = default;
  virtual void decode(WordBatch& batch) = 0;
};

/// The result of decoding sparse words. The caller resets it.
struct SparseDecoding {
  Verdicts verdicts;
  SparseWords corrections;  // per word, what to XOR onto it; fastest in ascending order
  SparseWords messages;     // per word, the decoded message, if the code is not systematic

  void reset(std::size_t num_words) {
    verdicts.reset(num_words);
    corrections.clear();
    messages.clear();
  }
};

/// Decodes received words given in sparse form, at a cost that follows their weight. Any word may
/// come, so the symbols serve to compute a syndrome and are not to be taken for the errors.
class SparseDecoder {
 public:
  virtual ~SparseDecoder() = default;
  virtual void decode(const SparseWords& received, SparseDecoding& result) = 0;
};

/// A line of `fecsim info`.
struct Fact {
  std::string name;
  std::variant<std::int64_t, double, std::string> value;
};

/// An error-correcting code with its decoder. Built once, immutable, shared by all threads, and
/// alive for as long as its decoders.
class Codec {
 public:
  /// Throws InputError if the sizes are inconsistent or beyond the limits.
  explicit Codec(CodeInfo info);
  virtual ~Codec() = default;

  const CodeInfo& info() const { return info_; }

  /// `words` arrives zeroed, with one word for each message.
  virtual void encode(const Words& messages, Words& words) const = 0;
  virtual std::unique_ptr<Decoder> make_decoder() const = 0;

  /// Optional, for speed. The default spells the words out and calls the plain decoder.
  virtual std::unique_ptr<SparseDecoder> make_sparse_decoder() const;
  /// Optional: what `fecsim info` adds about this code.
  virtual std::vector<Fact> facts() const { return {}; }
  /// Optional, for a binary linear code: the rows of the parity-check matrix that defines it. They
  /// may be dependent. Without it, `fecsim info` derives one from the encoder.
  virtual std::optional<SparseWords> check_matrix() const { return std::nullopt; }

 private:
  CodeInfo info_;
};

}  // namespace fecsim
