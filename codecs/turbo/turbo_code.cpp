#include "fecsim/codecs/turbo/turbo_code.hpp"

#include <algorithm>
#include <bit>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/algebra/bit_slices.hpp"

namespace fecsim {
namespace {

/// The sum of a register's taps, whose lowest bit is the oldest input, in 64 frames at once.
Limb tapped(const Limb* oldest, std::uint32_t taps) {
  Limb sum = 0;
  for (; taps != 0; taps &= taps - 1) sum ^= oldest[std::countr_zero(taps)];
  return sum;
}

}  // namespace

TurboCode::TurboCode(std::uint32_t feedback,
                     const std::array<std::vector<std::uint32_t>, 2>& forward, Permutation order)
    : interleaver(std::move(order)) {
  for (unsigned i = 0; i < 2; ++i) {
    Trellis& trellis = encoders.at(i);
    trellis = {static_cast<unsigned>(std::bit_width(feedback)) - 1, {feedback}, {~0U}, true};
    trellis.generators.insert(trellis.generators.end(), forward.at(i).begin(), forward.at(i).end());
  }
}

void TurboCode::send_in_turn(const std::vector<std::uint32_t>& kept) {
  for (std::uint32_t step = 0; step < k(); ++step) {
    const std::array places{place(0, step, 0), place(0, step, 1), place(1, step, 1)};
    for (std::size_t stream = 0; stream < places.size(); ++stream) {
      if ((kept[step % kept.size()] >> stream & 1) != 0) sent.push_back(places.at(stream));
    }
  }
  for (unsigned encoder = 0; encoder < 2; ++encoder) {
    for (std::uint32_t at = place(encoder, k(), 0); at < place(encoder, num_steps(), 0); ++at)
      sent.push_back(at);
  }
}

std::vector<std::uint32_t> TurboCode::message_positions() const {
  std::vector<std::uint32_t> first(mother_size(), UINT32_MAX);
  for (std::uint32_t bit = sent.size(); bit-- > 0;) first[sent[bit]] = bit;
  std::vector<std::uint32_t> positions(k());
  for (std::uint32_t bit = 0; bit < k(); ++bit) positions[bit] = first[place(0, bit, 0)];
  if (std::ranges::count(positions, UINT32_MAX) > 0) positions.clear();
  return positions;
}

void TurboCode::encode(const Words& messages, Words& words) const {
  BitSlices message_block(k());
  BitSlices word_block(sent.size());
  const unsigned memory = encoders[0].memory;
  const std::uint32_t earlier_taps = encoders[0].input_taps() ^ 1U << memory;
  std::vector<Limb> message(k()), mother(mother_size()), frame(sent.size());
  std::vector<Limb> inputs(num_steps() + memory);  // of the register, with zeros at both ends
  for (std::size_t first = 0; first < messages.size(); first += limb_bits) {
    const std::size_t count = std::min<std::size_t>(limb_bits, messages.size() - first);
    bool are_zero = true;
    for (std::size_t i = 0; are_zero && i < count; ++i)
      are_zero = first_one(messages[first + i]) == k();
    if (are_zero) continue;  // a linear code sends zero as zero
    for (std::size_t i = 0; i < count; ++i)
      std::ranges::copy(messages[first + i].limbs(), message_block.word(i).limbs().begin());
    message_block.take_slices(message);
    Limb* output = mother.data();
    for (unsigned encoder = 0; encoder < 2; ++encoder) {
      for (std::uint32_t step = 0; step < k(); ++step)
        inputs[step + memory] =
            message[input_of(encoder, step)] ^ tapped(&inputs[step], earlier_taps);
      for (std::uint32_t step = 0; step < num_steps(); ++step) {
        for (const std::uint32_t taps : encoders.at(encoder).generators)
          *output++ = tapped(&inputs[step], taps);
      }
    }
    for (std::size_t bit = 0; bit < sent.size(); ++bit) frame[bit] = mother[sent[bit]];
    word_block.set_slices(frame);
    for (std::size_t i = 0; i < count; ++i) add_word(word_block.word(i), words[first + i]);
  }
}

}  // namespace fecsim
