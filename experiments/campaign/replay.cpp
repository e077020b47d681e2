#include "fecsim/experiments/campaign/replay.hpp"

#include <algorithm>

#include "fecsim/core/engine/judge.hpp"
#include "fecsim/core/words/dense_round_trip.hpp"
#include "fecsim/core/words/encoding.hpp"
#include "fecsim/core/words/result_checks.hpp"
#include "fecsim/core/words/word_arithmetic.hpp"
#include "fecsim/core/words/word_conversions.hpp"
#include "fecsim/core/words/word_text.hpp"

namespace fecsim {

Replay replay_frame(const Point& point, const FailedFrame& frame) {
  const CodeInfo& code = point.code();
  Words message(1, code.k, code.symbol_bits);
  std::copy(frame.message.begin(), frame.message.end(), message.limbs().begin());
  message.clear_padding();
  if (!lie_in(message, code.alphabet)) throw InputError("a stored message is damaged");
  Words word = codewords_of(*point.codec.codec, message);
  SparseWords errors;
  errors.add(frame.errors);
  errors_to_flips(code.alphabet, word[0], errors.open_word());
  errors.end_word();

  SparseDecoding decoding;
  decoding.reset(1);
  DenseRoundTrip(*point.codec.codec).decode(message, word, errors, frame.llrs, decoding);
  Judge judge(code);
  const auto failures = judge.judge(errors, decoding, 0, 1);

  Words left(1, code.n, code.symbol_bits);
  for (const SparseWord part : {errors[0], decoding.corrections[0]}) {
    for (const SparseSymbol flip : part) left[0].add(flip.position, flip.value);
  }
  std::vector<std::uint32_t> wrong_bits;
  for_each_one(left[0], [&](std::uint32_t bit) { wrong_bits.push_back(bit); });

  code.transmission.invert(word);
  Words erased(1, code.n);
  for (const SparseSymbol error : errors[0]) {
    word[0].add(error.position, error.value);
    erased[0].add(error.position, error.erased);
  }
  flips_to_errors(code.alphabet, word[0], decoding.corrections.edit(0));
  return {decoding.verdicts.statuses[0],
          {decoding.corrections[0].begin(), decoding.corrections[0].end()},
          failures.empty() ? Outcome::correct : failures[0].outcome,
          to_text(word[0], erased[0]),
          std::move(wrong_bits)};
}

}  // namespace fecsim
