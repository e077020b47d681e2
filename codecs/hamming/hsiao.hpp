#pragma once

#include <cstdint>
#include <vector>

namespace fecsim {

/// The k message columns of Hsiao's code with r check bits: the lightest of odd weight from 3 up,
/// chosen so that the weights of the rows differ by at most one.
std::vector<std::uint32_t> hsiao_columns(std::uint32_t k, unsigned r);

}  // namespace fecsim
