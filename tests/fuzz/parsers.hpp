#pragma once

#include <functional>
#include <string>
#include <vector>

namespace fecsim::test {

/// Given any bytes, `read` returns or throws InputError. Anything else is a fault.
struct FuzzedParser {
  std::string name;
  std::vector<std::string> samples;  // which it accepts
  std::function<void(const std::string&)> read;
  std::size_t num_mutations = 1500;  // in the tests, over all samples
};

const std::vector<FuzzedParser>& fuzzed_parsers();

}  // namespace fecsim::test
