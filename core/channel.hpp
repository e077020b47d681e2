#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <vector>

#include "fecsim/core/codec.hpp"
#include "fecsim/core/random.hpp"

namespace fecsim {

/// All that a channel knows of the code.
struct FrameShape {
  std::uint32_t n = 0;
  unsigned symbol_bits = 1;
  double rate = 1;
  /// The default, unless the channel is declared to take any.
  Alphabet alphabet{};

  std::uint32_t bits() const { return n * symbol_bits; }
  std::uint32_t symbol_values() const { return alphabet.size(symbol_bits); }
};

inline FrameShape shape_of(const CodeInfo& code) {
  return {code.n, code.symbol_bits, code.rate(), code.alphabet};
}

struct ChannelInfo {
  /// The mean number of bits that the channel gets wrong in a frame; see Alphabet::counted_bits.
  double errors_per_frame = 0;
  /// The mean number of random events behind one frame, where that is well above the number of
  /// errors. The larger of the two sizes batches and chunks.
  double events_per_frame = 0;
  /// The chance that a frame of random data has any error, if known.
  std::optional<double> hit_probability{};
  /// The claim that allows the `pattern` method: the noise does not depend on what is sent.
  bool symmetric = false;
  bool gives_llrs = false;
  /// Whether all that are not zero have one size, and so tell no more than hard decisions. If their
  /// signs oppose those, see Channel::inverted.
  bool llrs_are_flat = false;
  /// Whether weight_law gives one.
  bool has_weight_law = false;
};

/// Consecutive frames to send. They hold fewer than 2^62 bits.
struct Frames {
  std::uint64_t count = 0;
  const Words* words = nullptr;  // may be null, but only for a symmetric channel
  std::uint64_t first = 0;       // its number within the point, for a channel that lists patterns

  ConstWord word(std::uint64_t frame) const {
    if (words == nullptr) throw std::logic_error("it claims symmetric, but asks what is sent");
    return (*words)[frame];
  }
};

/// The errors in a run of frames. Frames without any may be left out.
struct Noise {
  /// Received minus sent in the frame's alphabet, in ascending order of position. An erased symbol
  /// gets a uniformly random value, so that the guess at it favours no codeword.
  SparseWords errors;
  /// For each word of `errors`, the frame that it hits; ascending.
  std::vector<std::uint64_t> frames;

  void clear() {
    errors.clear();
    frames.clear();
  }
  /// Flips a bit of the frame being drawn. Bits come in ascending order.
  void flip_bit(std::uint32_t bit, unsigned symbol_bits) {
    if (symbol_bits == 1) return errors.add({bit});
    const std::uint32_t position = bit / symbol_bits;
    const auto value = static_cast<Symbol>(1U << (symbol_bits - 1 - bit % symbol_bits));
    const std::span<SparseSymbol> hit = errors.open_word();
    if (hit.empty() || hit.back().position != position) return errors.add({position, value});
    hit.back().value |= value;
  }
  void erase(std::uint32_t position, unsigned symbol_bits, Random& random) {
    errors.add({position, static_cast<Symbol>(random.bits() >> (64 - symbol_bits)), 1});
  }
  /// Assigns the errors added since the last call, if any, to `frame`.
  void end_frame(std::uint64_t frame) {
    if (errors.open_word().empty()) return;
    errors.end_word();
    frames.push_back(frame);
  }
};

class Channel;

/// What the weight of an error pattern counts.
enum class Hits : std::uint8_t { bits, symbols, erasures };

/// How the frames of a symmetric channel divide by weight.
struct WeightLaw {
  Hits hits = Hits::symbols;
  /// Of weight 0, 1, 2, ..., and then of all weights beyond those.
  std::vector<double> chances{};
  double beyond = 0;
  /// Whether all patterns of one weight are equally likely.
  bool is_uniform = true;
  /// If they are not, the stratified method needs the channel on condition of a weight.
  std::function<std::shared_ptr<const Channel>(std::uint32_t)> given_weight{};
  /// Optional: the same for all weights beyond the list together, which are otherwise left out.
  std::function<std::shared_ptr<const Channel>()> given_beyond{};
};

/// A noise model for frames of one shape. Immutable and shared by all threads. Frames are
/// independent of each other, and all chance comes from the Random passed in.
class Channel {
 public:
  explicit Channel(ChannelInfo info) : info_(info) {}
  virtual ~Channel() = default;

  const ChannelInfo& info() const { return info_; }

  /// Draws the errors of a hard-decision receiver. `noise` arrives empty.
  virtual void draw(Random& random, Frames sent, Noise& noise) const = 0;

  /// Draws one LLR for each sent bit, word after word. Needed if info().gives_llrs.
  virtual void draw_llrs(Random& /*random*/, const Words& /*sent*/, std::span<Llr> /*llrs*/) const {
    throw std::logic_error("this channel gives no LLRs");
  }

  /// Optional, for speed, if the channel is symmetric and its LLRs are independent and never zero:
  /// the chance that a sent 0 gets an LLR below this.
  virtual std::optional<double> chance_of_llr_below(double /*llr*/) const { return std::nullopt; }

  /// Optional: the stratified method asks for any weight, and theory for one `in_symbols`.
  virtual std::optional<WeightLaw> weight_law(bool /*in_symbols*/) const { return std::nullopt; }
  /// Optional: Shannon's capacity per sent bit, for a receiver with LLRs or with hard decisions.
  virtual std::optional<double> capacity(bool /*soft*/) const { return std::nullopt; }

  /// For flat LLRs whose signs oppose the hard decisions, as where most bits are flipped: the
  /// channel with its output inverted, which is what a soft decoder in effect faces.
  virtual std::shared_ptr<const Channel> inverted() const { return nullptr; }

  /// For theory. A channel whose ChannelInfo::errors_per_frame is only near gives the true mean
  /// here, or nothing.
  virtual std::optional<double> exact_errors_per_frame() const { return info_.errors_per_frame; }
  /// Optional, where it is below the capacity: the rate that LLRs of single bits can carry.
  virtual std::optional<double> bitwise_capacity() const { return std::nullopt; }

 private:
  ChannelInfo info_;
};

}  // namespace fecsim
