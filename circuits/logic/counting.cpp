#include "fecsim/circuits/logic/counting.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>

namespace fecsim::hdl {

FewOnes count_few_ones(Module& circuit, const std::string& name, const Expression& bits) {
  const std::uint32_t size = std::max(std::bit_ceil(bits.width), 2U);
  // Bit j of at_least[c] says that group j has more than c ones. Each step joins two groups.
  std::array at_least{bits, constant(0, size), constant(0, size)};
  if (size > bits.width)
    at_least[0] =
        circuit.wire(name + "_padded", concatenate({bits, constant(0, size - bits.width)}));
  for (std::uint32_t half = size / 2; half > 0; half /= 2) {
    const auto low = [&](unsigned count) { return at_least.at(count - 1).slice(0, half); };
    const auto high = [&](unsigned count) { return at_least.at(count - 1).slice(half, half); };
    at_least = {low(1) | high(1), low(2) | high(2) | (low(1) & high(1)),
                (low(3) | high(3)) | ((low(2) & high(1)) | (low(1) & high(2)))};
    for (unsigned count = 1; Expression & groups : at_least) {
      if (groups.kind != Expression::Kind::constant)
        groups = circuit.wire(fmt::format("{}_{}_of_{}", name, count, size / half), groups);
      ++count;
    }
  }
  return {at_least[1][0], at_least[2][0]};
}

}  // namespace fecsim::hdl
