#include "fecsim/codecs/compositions/composition.hpp"

#include <fmt/format.h>

#include <numeric>

#include "fecsim/codecs/linear/word_forms.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/words/result_checks.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

class PlainFrameDecoder final : public Decoder {
 public:
  explicit PlainFrameDecoder(const Composition& codec)
      : zero_(1, codec.info().n, codec.info().symbol_bits), decoder_(codec.make_frame_decoder()) {}

  void decode(WordBatch& batch) override {
    if (!batch.llrs.empty() && decoder_->decode_soft(batch)) return;
    received_.clear();
    for (std::size_t i = 0; i < batch.words.size(); ++i)
      add_received(batch.words[i], batch.erased, i, zero_[0], received_);
    decoding_.reset(received_.size());
    decoder_->decode_frames(received_, batch.llrs, decoding_);
    add_words(decoding_.corrections, batch.words);
    add_words(decoding_.messages, batch.messages);
    std::swap(batch.verdicts, decoding_.verdicts);
  }

 private:
  Words zero_;
  std::unique_ptr<Composition::FrameDecoder> decoder_;
  SparseWords received_;
  SparseDecoding decoding_;
};

}  // namespace

std::unique_ptr<Decoder> Composition::make_decoder() const {
  return std::make_unique<PlainFrameDecoder>(*this);
}

ComponentDecoder::ComponentDecoder(const Codec& codec)
    : codec_(codec),
      code_(codec.info()),
      message_index_(code_.n, not_in_message),
      message_(code_.k) {
  for (std::uint32_t i = 0; i < code_.k; ++i) message_index_[code_.message_position(i)] = i;
}

const SparseDecoding& ComponentDecoder::decode(const SparseWords& received,
                                               std::span<const Llr> llrs) {
  received_ = &received;
  decoding_.reset(received.size());
  if (!llrs.empty()) {
    if (!soft_) soft_ = std::make_unique<DenseRoundTrip>(codec_);
    soft_->decode_received(received, llrs, decoding_);
    return decoding_;
  }
  const bool hide_erasures = received.has_erasures() && !code_.takes_erasures;
  if (hide_erasures) forget_erasures(received, guesses_);
  if (!hard_) hard_ = codec_.make_sparse_decoder();
  hard_->decode(hide_erasures ? guesses_ : received, decoding_);
  return decoding_;
}

void ComponentDecoder::note_failed_parts(const Verdicts& verdicts, std::size_t word) {
  if (code_.parts <= 1) return has_failed_.assign(1, 1);
  has_failed_.assign(code_.parts, 0);
  for (const FailedPart failed : verdicts.failed_parts_of(word)) has_failed_[failed.part] = 1;
}

SparseWord ComponentDecoder::message(std::size_t word) {
  if (!code_.systematic) return decoding_.messages[word];
  const bool may_lose =
      decoding_.verdicts.statuses[word] == Status::failed && received_->has_erasures();
  if (may_lose) note_failed_parts(decoding_.verdicts, word);
  for (const SparseWord symbols : {(*received_)[word], decoding_.corrections[word]}) {
    for (const SparseSymbol symbol : symbols) {
      const std::uint32_t index = message_index_[symbol.position];
      if (index == not_in_message) continue;
      const bool is_lost = may_lose && is_in_failed_part(index);
      message_.add({index, symbol.value, is_lost ? symbol.erased : std::uint16_t{0}});
    }
  }
  return message_.take();
}

const WordBatch& ComponentDecoder::decode(const Words& received, const Words& erased,
                                          std::span<const Llr> llrs) {
  if (!plain_) plain_ = std::make_unique<DenseDecoding>(codec_);
  const WordBatch& batch = plain_->decode(received, erased, llrs);
  expect_decoded(batch, received.size(), code_);
  return batch;
}

void ComponentDecoder::add_message(std::size_t word, Word message) {
  const WordBatch& batch = plain_->batch();
  if (!code_.systematic)
    return add_bit_range(batch.messages[word], 0, message, 0, code_.message_bits());
  if (!layout_) layout_.emplace(code_);
  layout_->extract(batch.words[word], message);
}

SparseWord ComponentDecoder::lost_symbols(std::size_t word, const Words& erased) {
  const Verdicts& verdicts = plain_->batch().verdicts;
  if (!code_.systematic || erased.empty() || verdicts.statuses[word] != Status::failed) return {};
  note_failed_parts(verdicts, word);
  for_each_one(erased[word], [&](std::uint32_t position) {
    const std::uint32_t index = message_index_[position];
    if (index != not_in_message && is_in_failed_part(index)) message_.add({index, 0, 1});
  });
  return message_.take();
}

void WordBins::move_to(bool all, SparseWords& words, std::vector<std::uint32_t>& numbers) {
  if (all) {
    filled_.resize(bins_.size());
    std::iota(filled_.begin(), filled_.end(), 0);
  }
  for (const std::uint32_t word : filled_) {
    words.add(bins_[word]);
    words.end_word();
    numbers.push_back(word);
    bins_[word].clear();
  }
  filled_.clear();
}

void require_frame_fits(double bits) {
  if (bits > max_frame_bits) {
    throw InputError(
        fmt::format("a frame would have {:.0f} bits, and the limit is {}", bits, max_frame_bits));
  }
}

void require_one_alphabet(const CodeInfo& a, const CodeInfo& b) {
  if (a.alphabet == b.alphabet) return;
  throw InputError(
      fmt::format("the two codes have symbols of {} and of {} values; give both the same q",
                  a.symbol_values(), b.symbol_values()));
}

}  // namespace fecsim
