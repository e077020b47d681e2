#pragma once

#include <span>

namespace fecsim {

/// In place, for a size that is a power of two: value u becomes the sum over v of
/// (-1)^(u . v) times value v.
template <typename Value>
void walsh_hadamard(std::span<Value> values) {
  const auto butterfly = [](Value& lower, Value& upper) {
    const Value sum = lower + upper;
    upper = lower - upper;
    lower = sum;
  };
  std::size_t half = 1;
  // The first two stages have loops too short for the compiler's vectors.
  for (std::size_t i = 0; i + 4 <= values.size(); i += 4, half = 4) {
    butterfly(values[i], values[i + 1]);
    butterfly(values[i + 2], values[i + 3]);
    butterfly(values[i], values[i + 2]);
    butterfly(values[i + 1], values[i + 3]);
  }
  for (; half < values.size(); half *= 2) {
    for (std::size_t start = 0; start < values.size(); start += 2 * half) {
      for (std::size_t i = start; i < start + half; ++i) butterfly(values[i], values[i + half]);
    }
  }
}

}  // namespace fecsim
