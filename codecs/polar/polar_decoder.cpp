#include "fecsim/codecs/polar/polar_decoder.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/algebra/bit_slices.hpp"
#include "fecsim/codecs/linear/word_forms.hpp"
#include "fecsim/codecs/polar/cancellation.hpp"

namespace fecsim {
namespace {

/// Picks a path for one block of each frame.
class PathChooser {
 public:
  PathChooser(const PolarCodec& codec, const PolarBlock& block, std::uint32_t first_bit)
      : block_(block),
        settings_(codec.settings()),
        cancellation_(make_cancellation(codec.info(), block, first_bit, settings_.list_size)),
        crc_checks_(block.size),
        words_(block.size) {
    crc_checks_.set_slices(block.crc_check_columns());
  }

  Words chosen;                       // the x of each frame
  std::vector<std::uint32_t> failed;  // the frames in which no path passed

  void decode(Cancellation::Input input, std::size_t num_frames) {
    chosen.reset(num_frames, block_.size);
    failed.resize(num_frames);
    std::iota(failed.begin(), failed.end(), 0);
    for (std::uint32_t size = settings_.is_adaptive ? 1 : settings_.list_size; !failed.empty();
         size = std::min(2 * size, settings_.list_size)) {
      pending_.swap(failed);
      failed.clear();
      const std::size_t stride = std::bit_ceil(size);
      const std::size_t at_once = std::max<std::size_t>(limb_bits / stride, 1);
      for (std::size_t first = 0; first < pending_.size(); first += at_once) {
        const auto frames =
            std::span(pending_).subspan(first, std::min(at_once, pending_.size() - first));
        cancellation_->decode(input, frames, size, paths_);
        for (std::size_t i = 0; i < frames.size(); ++i) {
          if (!choose(i * stride, size, chosen[frames[i]])) failed.push_back(frames[i]);
        }
      }
      if (size == settings_.list_size) break;
    }
  }

  /// Adds the message bits of the chosen words to those of the frames, from `first_bit` on.
  void add_messages(Words& messages, std::size_t first_bit) {
    const auto size = static_cast<std::uint32_t>(block_.message_places.size());
    BitSlices parts(size);
    std::vector<Limb> message(size);
    std::vector<Limb> x(block_.size);
    for (std::size_t first = 0; first < chosen.size(); first += limb_bits) {
      const std::size_t count = std::min<std::size_t>(limb_bits, chosen.size() - first);
      for (std::size_t i = 0; i < count; ++i)
        std::ranges::copy(chosen[first + i].limbs(), words_.word(i).limbs().begin());
      words_.take_slices(x);
      block_.read_message(x, message);
      parts.set_slices(message);
      for (std::size_t i = 0; i < count; ++i)
        add_bit_range(parts.word(i), 0, messages[first + i], first_bit, size);
    }
  }

 private:
  bool passes_crc(ConstWord x) {
    for (std::size_t check = 0; check < block_.crc_places.size(); ++check) {
      if (dot_product(x, crc_checks_.word(check)) != 0) return false;
    }
    return true;
  }

  /// To be called for the frames of paths_ in their order.
  bool choose(std::size_t first_lane, std::size_t list_size, Word x) {
    float least = HUGE_VALF;
    bool has_passed = false;
    for (std::size_t lane = first_lane; lane < first_lane + list_size; ++lane) {
      if (lane % limb_bits == 0)
        words_.set_slices(
            std::span(paths_.slices).subspan(lane / limb_bits * block_.size, block_.size));
      const float cost = paths_.costs[lane];
      if (cost == HUGE_VALF || (has_passed && cost >= least)) continue;
      const ConstWord path = words_.word(lane % limb_bits);
      const bool passes = passes_crc(path);
      if (!passes && (has_passed || cost >= least)) continue;
      std::ranges::copy(path.limbs(), x.limbs().begin());
      least = cost;
      has_passed = passes;
    }
    return has_passed;
  }

  const PolarBlock& block_;
  PolarSettings settings_;
  std::unique_ptr<Cancellation> cancellation_;
  BitSlices crc_checks_, words_;
  Cancellation::Paths paths_;
  std::vector<std::uint32_t> pending_;
};

class PolarDecoder final : public Decoder {
 public:
  explicit PolarDecoder(const PolarCodec& codec)
      : codec_(codec),
        is_word_x_(codec.blocks()[0].sends_x_as_it_is() && codec.blocks().size() == 1) {
    std::uint32_t first_bit = 0;
    for (const PolarBlock& block : codec.blocks()) {
      choosers_.emplace_back(codec, block, first_bit);
      first_bit += block.sent.size();
    }
  }

  void decode(WordBatch& batch) override {
    const CodeInfo& code = codec_.info();
    const std::size_t count = batch.words.size();
    Cancellation::Input input{{}, batch.rounded_llrs};
    if (input.rounded_llrs.empty())
      input.llrs = llrs_of(batch, code.llr_grid.value_or(LlrGrid()).step, storage_);
    for (std::size_t i = 0, first_bit = 0; i < choosers_.size(); ++i) {
      choosers_[i].decode(input, count);
      if (!code.systematic) choosers_[i].add_messages(batch.messages, first_bit);
      first_bit += codec_.blocks()[i].message_places.size();
    }
    if (!is_word_x_) {
      words_.reset(count, code.n);
      codec_.encode(batch.messages, words_);
    }
    const Words& words = is_word_x_ ? choosers_[0].chosen : words_;
    for (std::size_t frame = 0; frame < count; ++frame) accept_codeword(words[frame], batch, frame);
    for (const PathChooser& chooser : choosers_) {
      for (const std::uint32_t frame : chooser.failed)
        batch.verdicts.statuses[frame] = Status::failed;
    }
  }

 private:
  const PolarCodec& codec_;
  bool is_word_x_;
  std::vector<PathChooser> choosers_;
  Words words_;
  std::vector<Llr> storage_;
};

}  // namespace

std::unique_ptr<Decoder> make_polar_decoder(const PolarCodec& codec) {
  return std::make_unique<PolarDecoder>(codec);
}

}  // namespace fecsim
