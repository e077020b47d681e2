// The libFuzzer target for the parser that FUZZED_PARSER names; see scripts/fuzz.
#include <cstdlib>
#include <stdexcept>

#include "fecsim/core/error.hpp"
#include "fecsim/core/support/file_writing.hpp"
#include "fuzz/parsers.hpp"

namespace {

const fecsim::test::FuzzedParser* chosen = nullptr;

}  // namespace

// HDF5 1.10 loses an object header whose checksum it refuses.
// NOLINTNEXTLINE(readability-identifier-naming): the sanitizer's name
extern "C" const char* __lsan_default_suppressions() {
  return "leak:libhdf5";
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  const char* name = std::getenv("FUZZED_PARSER");
  for (const auto& parser : fecsim::test::fuzzed_parsers()) {
    if (name != nullptr && parser.name == name) chosen = &parser;
  }
  if (chosen == nullptr) throw std::runtime_error("FUZZED_PARSER names no parser");
  int number = 0;
  for (const std::string& sample : chosen->samples) {
    fecsim::write_file("corpus/sample-" + std::to_string(number++), sample);
  }
  return 0;
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  try {
    chosen->read({data, size});
  } catch (const fecsim::InputError&) {
    return 0;
  }
  return 0;
}
