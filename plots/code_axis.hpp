#pragma once

#include <string>
#include <vector>

#include "fecsim/results/record.hpp"

namespace fecsim {

/// Makes n, k or a named numeric parameter of the codec the only coordinate of each record, and
/// takes it out of the codec's spec, so that codes which differ in it form one curve. Nothing is
/// left if some codec lacks it.
std::vector<Record> along_code_parameter(std::vector<Record> records, const std::string& name);

}  // namespace fecsim
