#include "fecsim/codecs/conv/encoder.hpp"

#include <bit>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/linear/word_forms.hpp"

namespace fecsim {
namespace {

/// What is sent during the low byte of `inputs`, whose top bit comes first.
Limb byte_output(const Trellis& trellis, std::size_t first_step, std::uint32_t inputs) {
  Limb output = 0;
  unsigned place = limb_bits;
  std::uint32_t bits = 0;
  for (unsigned i = 0; i < 24; ++i) {
    bits = bits >> 1 | (inputs >> (23 - i) & 1) << trellis.memory;
    for (std::size_t j = 0; i >= 16 && j < trellis.generators.size(); ++j) {
      if ((trellis.sent_at(first_step + i - 16) >> j & 1) == 0) continue;
      output |= static_cast<Limb>(__builtin_parity(bits & trellis.generators[j])) << --place;
    }
  }
  return output;
}

}  // namespace

ConvolutionalEncoder::ConvolutionalEncoder(const Trellis& trellis, std::uint32_t k)
    : steps_(trellis.sent.size()),
      wrapped_bits_(trellis.termination == Termination::tail_biting ? trellis.memory : 0) {
  if (trellis.is_recursive) divider_.emplace(trellis, k);
  for (std::size_t first = 0; first < steps_.size(); ++first) {
    ByteStep& step = steps_[first];
    step.next = (first + 8) % steps_.size();
    for (unsigned i = 0; i < 8; ++i) step.num_bits += std::popcount(trellis.sent_at(first + i));
    step.next_limb = (first + limb_bits) % steps_.size();
    for (unsigned i = 0; i < limb_bits; ++i)
      step.num_limb_bits += std::popcount(trellis.sent_at(first + i));
    for (std::uint32_t byte = 0; byte < 256; ++byte) {
      for (unsigned age = 0; age < step.by_age.size(); ++age)
        step.by_age.at(age)[byte] = byte_output(trellis, first, byte << 8 * age);
    }
  }
}

void ConvolutionalEncoder::encode(ConstWord message, Word word) const {
  if (!divider_) return feed_forward(message, word);
  thread_local Words inputs;
  inputs.reset(1, message.size());
  divider_->divide(message, inputs[0]);
  feed_forward(inputs[0], word);
}

void ConvolutionalEncoder::deliver(ConstWord message, WordBatch& batch, std::size_t index) const {
  thread_local Words word;
  word.reset(1, batch.words[index].size());
  encode(message, word[0]);
  accept_codeword(word[0], batch, index);
  if (!batch.messages.empty()) add_word(message, batch.messages[index]);
}

void ConvolutionalEncoder::feed_forward(ConstWord inputs, Word word) const {
  const std::span<const Limb> input = inputs.limbs();
  const std::span<Limb> output = word.limbs();
  const ByteStep* step = steps_.data();
  auto last = static_cast<std::uint16_t>(
      wrapped_bits_ > 0 ? inputs.bits(inputs.size() - wrapped_bits_, wrapped_bits_) : 0);
  Limb open = 0;  // the bits so far of the limb that holds bit `at`
  std::size_t at = 0;
  for (std::size_t i = 0, size = word.size(); at < size; ++i) {
    Limb limb = i < input.size() ? input[i] : 0;
    // Long runs of zeros make up most of a generator matrix.
    if (limb == 0 && last == 0) {
      output[at / limb_bits] = open;
      if (at % limb_bits + step->num_limb_bits >= limb_bits) open = 0;
      at += step->num_limb_bits;
      step = &steps_[step->next_limb];
      continue;
    }
    for (unsigned done = 0; done < limb_bits && at < size; done += 8, limb <<= 8) {
      const Limb bits =
          step->by_age[0][limb >> 56] ^ step->by_age[1][last & 0xFF] ^ step->by_age[2][last >> 8];
      const unsigned offset = at % limb_bits;
      output[at / limb_bits] = open |= bits >> offset;
      if (offset + step->num_bits >= limb_bits) open = bits << 1 << (63 - offset);
      at += step->num_bits;
      step = &steps_[step->next];
      last = static_cast<std::uint16_t>(last << 8 | limb >> 56);
    }
  }
  if (at / limb_bits < output.size()) output[at / limb_bits] = open;
  output.back() &= ~Limb{0} << (-word.size() % limb_bits);
}

}  // namespace fecsim
