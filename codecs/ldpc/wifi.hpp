#pragma once

#include <string_view>

namespace fecsim {

/// An IEEE 802.11n code in QC format. The lengths are 648, 1296 and 1944, and the rates 1/2, 2/3,
/// 3/4 and 5/6.
std::string_view wifi_prototype(std::size_t length_index, std::size_t rate_index);

}  // namespace fecsim
