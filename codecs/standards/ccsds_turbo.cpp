#include "fecsim/codecs/turbo/turbo_codec.hpp"

// CCSDS 131.0-B, section 6.
namespace fecsim {
namespace {

Permutation ccsds_interleaver(std::uint32_t k) {
  constexpr std::array<std::uint32_t, 4> primes{31, 37, 43, 47};
  const std::uint32_t eighth = k / 8;
  Permutation order(k);
  for (std::uint32_t s = 0; s < k; ++s) {
    const std::uint32_t odd = s % 2;
    const std::uint32_t t = (19 * (s / (2 * eighth)) + 1) % 4;
    order[s] = 2 * t + 8 * ((primes.at(t) * (s / 2 % eighth) + 21 * odd) % eighth) + 1 - odd;
  }
  return order;
}

std::shared_ptr<const Codec> make_ccsds_turbo(Arguments& arguments) {
  const std::uint32_t k = arguments.size("k");
  if (k % 1784 != 0 || k == 3 * 1784) throw InputError("k must be 1784, 3568, 7136 or 8920");
  const std::string& rate = arguments.text("rate");
  std::array<std::vector<std::uint32_t>, 2> forward{{{033}, {033}}};
  if (rate == "1/4") forward[0] = {025, 037};
  if (rate == "1/6") forward = {{{033, 025, 037}, {033, 037}}};
  TurboCode code(023, forward, ccsds_interleaver(k));
  // Both run their tails together in this pattern, so the second's tail inputs are never sent.
  for (std::uint32_t step = 0; step < code.num_steps(); ++step) {
    code.sent.push_back(code.place(0, step, 0));
    for (unsigned encoder = 0; encoder < 2; ++encoder) {
      if (rate == "1/2" && step % 2 != encoder) continue;
      for (unsigned j = 1; j <= forward.at(encoder).size(); ++j)
        code.sent.push_back(code.place(encoder, step, j));
    }
  }
  return make_turbo_codec(std::move(code), arguments);
}

}  // namespace

void register_ccsds_turbo(Registry& registry) {
  registry.add_codec(
      {"ccsds-turbo",
       "deep-space turbo codes; those of CCSDS 131.0-B, with 16 states",
       with_turbo_decoder(
           {Parameter::integer("k", 1784, 8920, "1784, 3568, 7136 or 8920 bits"),
            Parameter::choice("rate", {"1/3", "1/2", "1/4", "1/6"}, "(k + 4) / n").always_shown()}),
       {"ccsds-turbo(k=1784, rate=1/2, iterations=2, precision=int16)"}},
      make_ccsds_turbo);
}

}  // namespace fecsim
