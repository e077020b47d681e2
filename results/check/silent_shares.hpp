#pragma once

#include <cstdint>
#include <vector>

#include "fecsim/core/codec.hpp"

// How often a bounded-distance decoder is misled, from the weights of the code's words.
namespace fecsim {

/// Of the patterns of one weight.
struct SilentShares {
  double miscorrected = 0;
  double undetected = 0;
};

/// By weight. `log_codewords` has the logarithm of the number of codewords of each weight.
std::vector<SilentShares> silent_shares(const CodeInfo& code,
                                        const std::vector<double>& log_codewords,
                                        std::uint32_t max_weight);

/// Upper bounds on those logarithms that follow from the distance alone.
std::vector<double> most_codewords(const CodeInfo& code, std::uint32_t max_weight);

}  // namespace fecsim
