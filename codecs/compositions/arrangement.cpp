#include "fecsim/codecs/compositions/arrangement.hpp"

#include <algorithm>
#include <functional>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/compositions/weak_patterns.hpp"

namespace fecsim {
namespace {

CodeInfo arranged_info(const CodeInfo& code, const std::vector<std::uint32_t>& places,
                       Counted counted) {
  const std::uint32_t count = places.size() / code.n;
  CodeInfo frame = code;
  frame.bounded_distance = code.bounded_distance && count == 1;
  frame.n *= count;
  frame.k *= count;
  frame.iterations.words *= count;
  frame.soft_output = {};
  frame.llr_grid.reset();
  frame.parts = count * (counted == Counted::their_parts ? std::max(code.parts, 1U) : 1);
  frame.transmission.inverted_bits.reset(code.transmission.inverted_bits.size(), frame.n,
                                         code.symbol_bits);
  for (std::uint32_t i = 0; !code.transmission.inverted_bits.empty() && i < frame.n; ++i)
    frame.transmission.inverted_bits[0].add(places[i],
                                            code.transmission.inverted_bits[0][i % code.n]);
  frame.message_positions.clear();
  for (std::uint32_t i = 0; code.systematic && i < frame.k; ++i) {
    frame.message_positions.push_back(
        places[i / code.k * code.n + code.message_position(i % code.k)]);
  }
  return frame;
}

/// Looks at the whole limbs that hold these bits.
bool are_limbs_zero(ConstWord word, std::size_t first_bit, std::size_t num_bits) {
  const auto limbs = word.limbs().first(limbs_for(first_bit + num_bits));
  return std::ranges::all_of(limbs.subspan(first_bit / limb_bits), std::logical_not());
}

void scatter(ConstWord word, const std::uint32_t* places, Word frame) {
  for (std::size_t first = 0; first < word.size(); first += limb_bits) {
    const std::size_t end = std::min<std::size_t>(first + limb_bits, word.size());
    if (word.size() > limb_bits &&
        are_limbs_zero(word, first * word.symbol_bits(), (end - first) * word.symbol_bits()))
      continue;
    for (std::size_t position = first; position < end; ++position)
      frame.add(places[position], word[position]);
  }
}

/// Cuts each frame into `count` words.
void cut_frames(const Words& frames, std::uint32_t count, std::uint32_t size, unsigned symbol_bits,
                Words& words) {
  if (count == 1) {
    words = frames;
    return;
  }
  const std::size_t bits = std::size_t{size} * symbol_bits;
  words.reset(frames.size() * count, size, symbol_bits);
  for (std::size_t i = 0; i < words.size(); ++i)
    add_bit_range(frames[i / count], i % count * bits, words[i], 0, bits);
}

/// The reverse, which adds to the frames.
void add_in_a_row(const Words& words, std::uint32_t count, Words& frames) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::size_t bits = words[i].num_bits();
    if (count == 1) {
      add_word(words[i], frames[i]);
    } else {
      add_bit_range(words[i], 0, frames[i / count], i % count * bits, bits);
    }
  }
}

class Arrangement final : public Composition {
 public:
  Arrangement(CodecPointer code, std::vector<std::uint32_t> places, Counted counted)
      : Composition(arranged_info(code->info(), places, counted)),
        code_(std::move(code)),
        count_(places.size() / code_->info().n),
        places_(std::move(places)),
        is_in_order_(std::ranges::is_sorted(places_)),
        origins_(places_.size()) {
    const std::uint32_t n = code_->info().n;
    for (std::uint32_t i = 0; i < places_.size(); ++i) origins_[places_[i]] = {i / n, i % n};
  }

  void encode(const Words& messages, Words& frames) const override {
    const CodeInfo& code = code_->info();
    const std::size_t bits = code.message_bits();
    // A generator matrix is made from messages that are nearly all zeros, which linear codes keep.
    const bool skips_zeros = code.codeword_independent && bits >= limb_bits;
    struct Piece {
      std::uint32_t frame, word;
    };
    std::vector<Piece> pieces;
    pieces.reserve(messages.size() * count_);
    for (std::uint32_t frame = 0; frame < messages.size(); ++frame) {
      for (std::uint32_t word = 0; word < count_; ++word) {
        if (!skips_zeros || !are_limbs_zero(messages[frame], word * bits, bits))
          pieces.push_back({frame, word});
      }
    }
    if (pieces.empty()) return;
    Words contents(pieces.size(), code.k, code.symbol_bits);
    for (std::size_t i = 0; i < pieces.size(); ++i)
      add_bit_range(messages[pieces[i].frame], pieces[i].word * bits, contents[i], 0, bits);
    Words words(pieces.size(), code.n, code.symbol_bits);
    code_->encode(contents, words);
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      const std::size_t first = std::size_t{pieces[i].word} * code.n;
      const Word frame = frames[pieces[i].frame];
      if (is_in_order_) {
        add_bit_range(words[i], 0, frame, first * code.symbol_bits, code.frame_bits());
      } else {
        scatter(words[i], &places_[first], frame);
      }
    }
  }

  std::unique_ptr<FrameDecoder> make_frame_decoder() const override;

  std::vector<SparseSymbol> weak_pattern(WeakPatterns& patterns) const override {
    std::vector<SparseSymbol> pattern = patterns.draw(*code_);
    const std::size_t first = patterns.pick(count_) * code_->info().n;
    for (SparseSymbol& error : pattern) error.position = places_[first + error.position];
    return pattern;
  }

 private:
  class Worker;

  struct Origin {
    std::uint32_t word;
    std::uint32_t position;
  };

  CodecPointer code_;
  std::uint32_t count_;
  std::vector<std::uint32_t> places_;  // by word and position
  bool is_in_order_;
  std::vector<Origin> origins_;  // by position in the frame
};

/// Decodes the words that were hit, from all frames in one batch.
class Arrangement::Worker final : public FrameDecoder {
 public:
  explicit Worker(const Arrangement& frame)
      : frame_(frame), code_(frame.code_->info()), decoder_(*frame.code_), bins_(frame.count_) {}

  void decode_frames(const SparseWords& received, std::span<const Llr> llrs,
                     SparseDecoding& result) override {
    split(received, !decoder_.can_skip_zeros(llrs));
    split(llrs);
    const SparseDecoding& decoding = decoder_.decode(words_, llrs_);
    gather(decoding.verdicts, result.verdicts);
    for (std::uint32_t frame = 0, word = 0; frame < received.size(); ++frame) {
      for (; word < ends_[frame]; ++word) gather(decoding, word, result);
      result.corrections.end_word();
      if (!code_.systematic) result.messages.end_word();
    }
  }

  bool decode_soft(WordBatch& batch) override {
    if (!frame_.is_in_order_) return false;
    const std::uint32_t count = frame_.count_;
    cut_frames(batch.words, count, code_.n, code_.symbol_bits, plain_words_);
    cut_frames(batch.erased, count, code_.n, 1, erased_);
    const WordBatch& decoded = decoder_.decode(plain_words_, erased_, batch.llrs);
    std::ranges::fill(batch.words.limbs(), 0);
    add_in_a_row(decoded.words, count, batch.words);
    add_in_a_row(decoded.messages, count, batch.messages);
    numbers_.clear();
    ends_.clear();
    for (std::size_t frame = 0; frame < batch.words.size(); ++frame) {
      for (std::uint32_t number = 0; number < count; ++number) numbers_.push_back(number);
      ends_.push_back(numbers_.size());
    }
    batch.verdicts.reset(batch.words.size());
    gather(decoded.verdicts, batch.verdicts);
    return true;
  }

 private:
  void split(const SparseWords& received, bool all) {
    words_.clear();
    numbers_.clear();
    ends_.clear();
    for (std::size_t frame = 0; frame < received.size(); ++frame) {
      for (const SparseSymbol symbol : received[frame]) {
        const Origin origin = frame_.origins_[symbol.position];
        bins_.add(origin.word, {origin.position, symbol.value, symbol.erased});
      }
      bins_.move_to(all, words_, numbers_);
      ends_.push_back(words_.size());
    }
  }

  void split(std::span<const Llr> llrs) {
    llrs_.resize(llrs.size());
    Llr* next = llrs_.data();
    for (std::size_t start = 0; start < llrs.size(); start += frame_.info().frame_bits()) {
      for (const std::uint32_t place : frame_.places_) {
        for (unsigned bit = 0; bit < code_.symbol_bits; ++bit)
          *next++ = llrs[start + place * code_.symbol_bits + bit];
      }
    }
  }

  void gather(const SparseDecoding& decoding, std::uint32_t word, SparseDecoding& result) const {
    const std::uint32_t number = numbers_[word];
    for (const SparseSymbol fix : decoding.corrections[word]) {
      result.corrections.add({frame_.places_.at(number * code_.n + fix.position), fix.value});
    }
    for (const SparseSymbol symbol : code_.systematic ? SparseWord() : decoding.messages[word]) {
      result.messages.add({number * code_.k + symbol.position, symbol.value});
    }
  }

  void gather(const Verdicts& of_words, Verdicts& of_frames) const {
    const std::uint32_t parts = frame_.info().parts / frame_.count_;
    if (code_.is_iterative) of_frames.iterations.assign(ends_.size(), 0);
    for (std::uint32_t frame = 0, word = 0; frame < ends_.size(); ++frame) {
      Status status = Status::clean;
      for (; word < ends_[frame]; ++word) {
        status = std::max(status, of_words.statuses[word]);
        if (code_.is_iterative && word < of_words.iterations.size())
          of_frames.iterations[frame] += of_words.iterations[word];
        if (of_words.statuses[word] != Status::failed) continue;
        if (parts == 1) {
          of_frames.failed_parts.push_back({frame, numbers_[word]});
          continue;
        }
        for (const FailedPart failed : of_words.failed_parts_of(word))
          of_frames.failed_parts.push_back({frame, numbers_[word] * parts + failed.part});
      }
      of_frames.statuses[frame] = status;
    }
  }

  const Arrangement& frame_;
  const CodeInfo& code_;
  ComponentDecoder decoder_;
  WordBins bins_;
  SparseWords words_;
  Words plain_words_, erased_;
  std::vector<Llr> llrs_;
  std::vector<std::uint32_t> numbers_;  // of each word within its frame
  std::vector<std::size_t> ends_;       // of each frame's words
};

std::unique_ptr<Composition::FrameDecoder> Arrangement::make_frame_decoder() const {
  return std::make_unique<Worker>(*this);
}

}  // namespace

CodecPointer arrange(CodecPointer code, std::uint32_t count, Counted counted,
                     const std::function<std::uint32_t(std::uint32_t, std::uint32_t)>& place) {
  const std::uint32_t n = code->info().n;
  require_frame_fits(1.0 * count * code->info().frame_bits());
  std::vector<std::uint32_t> places(count * n);
  for (std::uint32_t i = 0; i < places.size(); ++i) places[i] = place(i / n, i % n);
  return std::make_shared<Arrangement>(std::move(code), std::move(places), counted);
}

CodecPointer interleave(CodecPointer code, std::uint32_t depth) {
  return arrange(std::move(code), depth, Counted::words,
                 [depth](auto word, auto position) { return position * depth + word; });
}

CodecPointer interleave_forney(CodecPointer code, std::uint32_t branches, std::uint32_t delay) {
  const std::uint64_t n = code->info().n;
  const std::uint64_t step = std::uint64_t{branches} * delay;  // symbols from branch to branch
  // In twice the span of a word, no shorter burst can meet both of its ends by wrapping around.
  const std::uint64_t span = 1 + ((branches - 1) * step + n - 1) / n;
  const std::uint64_t count = step * (branches - 1) == 0 ? 1 : 2 * span;
  require_frame_fits(static_cast<double>(count) * code->info().frame_bits());
  return arrange(std::move(code), count, Counted::words,
                 [=](std::uint64_t word, std::uint64_t position) {
                   return (word * n + position + position % branches * step) % (count * n);
                 });
}

CodecPointer repeat(CodecPointer code, std::uint32_t count, Counted counted) {
  const std::uint32_t n = code->info().n;
  return arrange(std::move(code), count, counted,
                 [n](auto word, auto position) { return word * n + position; });
}

}  // namespace fecsim
