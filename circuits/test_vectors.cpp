#include "fecsim/circuits/test_vectors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "fecsim/core/error.hpp"
#include "fecsim/core/methods/exhaustive.hpp"
#include "fecsim/core/noise/subsets.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/core/words/dense_decoding.hpp"
#include "fecsim/core/words/encoding.hpp"
#include "fecsim/core/words/receiver.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t heaviest_listed = 3;
constexpr std::uint64_t max_vector_bytes = 1 << 30;
/// A fault may touch one position alone, so up to this many single errors are always listed.
constexpr std::uint64_t always_listed_singles = 8192;
constexpr std::uint64_t num_clean_vectors = 16;
constexpr std::uint64_t most_heavy_vectors = 250;  // of each weight

struct VectorGroup {
  std::uint32_t weight = 0;
  std::uint64_t count = 0;
  bool is_complete = false;
};

std::vector<VectorGroup> plan_vectors(const CodeInfo& code, std::uint64_t per_weight) {
  std::vector<VectorGroup> groups{{0, num_clean_vectors}};
  for (std::uint32_t weight = 1; weight <= std::min(heaviest_listed, code.n); ++weight) {
    const std::uint64_t all = count_patterns(code, weight).value_or(UINT64_MAX);
    const bool fits = all <= std::max(per_weight, weight == 1 ? always_listed_singles : 0);
    groups.push_back({weight, fits ? all : per_weight, fits});
  }
  for (const std::uint32_t weight : {4U, 5U, 6U, std::max(code.n / 2, 7U)}) {
    if (weight <= code.n) groups.push_back({weight, std::min(per_weight, most_heavy_vectors)});
  }
  return groups;
}

void append_hex(ConstWord word, std::string& text) {
  for (std::size_t first = 0; first < word.num_bits();) {
    const unsigned count = (word.num_bits() - first - 1) % 4 + 1;
    text += "0123456789abcdef"[word.bits(first, count)];
    first += count;
  }
  text += ' ';
}

class VectorWriter {
 public:
  VectorWriter(const Codec& codec, TestVectors& vectors)
      : codec_(codec), code_(codec.info()), vectors_(vectors), decoding_(codec) {}

  /// Adds `more` errors to the pattern in every way, from position `first` on.
  void add_all(std::uint32_t more, std::uint32_t first = 0) {
    if (more == 0) return add_vector();
    for (std::uint32_t position = first; position < code_.n; ++position) {
      for (std::uint32_t value = 1; value >> code_.symbol_bits == 0; ++value) {
        pattern_.push_back({position, static_cast<Symbol>(value)});
        add_all(more - 1, position + 1);
        pattern_.pop_back();
      }
    }
  }

  /// Every other pattern lies within a short window, since errors in one block take a path of
  /// their own.
  void add_random(std::uint32_t weight, std::uint64_t count) {
    const std::array spans{code_.n, std::min(code_.n, std::max(2 * weight, 16U))};
    std::array samplers{SubsetSampler(spans[0]), SubsetSampler(spans[1])};
    for (std::uint64_t i = 0; i < count; ++i) {
      const auto start = static_cast<std::uint32_t>(random_.below(code_.n - spans.at(i % 2) + 1));
      for (const std::uint32_t position : samplers.at(i % 2).draw(random_, weight)) {
        const auto value = static_cast<Symbol>(1 + random_.below((1U << code_.symbol_bits) - 1));
        pattern_.push_back({start + position, value});
      }
      add_vector();
      pattern_.clear();
    }
  }

 private:
  void add_vector() {
    Words message = random_messages(random_, 1, code_);
    Words word = codewords_of(codec_, message);
    Words received = word;
    for (const SparseSymbol error : pattern_) received[0].add(error.position, error.value);

    const WordBatch& result = decoding_.decode(received, {}, {});
    Words decoded = messages_of(result, code_);
    for (const Words* field : {&message, &word, &received, &decoded})
      append_hex((*field)[0], vectors_.lines);
    vectors_.lines += fmt::format("{}\n", 1 << static_cast<int>(result.verdicts.statuses[0]));
    ++vectors_.count;
  }

  const Codec& codec_;
  const CodeInfo& code_;
  TestVectors& vectors_;
  DenseDecoding decoding_;
  Random random_{1};
  std::vector<SparseSymbol> pattern_;
};

}  // namespace

std::uint64_t default_vectors_per_weight(const CodeInfo& code) {
  return code.frame_bits() <= 32 ? 5000 : 1000;
}

TestVectors make_test_vectors(const Codec& codec, std::uint64_t per_weight) {
  const CodeInfo& code = codec.info();
  const std::vector<VectorGroup> groups = plan_vectors(code, per_weight);
  std::uint64_t total = 0;
  for (const VectorGroup& group : groups) total += group.count;
  if (total > max_vector_bytes / ((code.frame_bits() + code.message_bits()) / 2 + 10)) {
    throw InputError(fmt::format("{} vectors of this code would pass 1 GiB; lower --vectors",
                                 with_thousands(total)));
  }
  TestVectors vectors;
  VectorWriter writer(codec, vectors);
  for (const auto [weight, count, is_complete] : groups) {
    is_complete ? writer.add_all(weight) : writer.add_random(weight, count);
    if (is_complete && vectors.complete_weight + 1 == weight) vectors.complete_weight = weight;
  }
  return vectors;
}

}  // namespace fecsim
