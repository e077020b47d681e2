#include "fecsim/codecs/compositions/weak_patterns.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "fecsim/codecs/compositions/composition.hpp"
#include "fecsim/core/methods/uniform_patterns.hpp"
#include "fecsim/core/noise/subsets.hpp"
#include "fecsim/core/words/word_arithmetic.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {

WeakPatterns::Pattern WeakPatterns::draw(const Codec& codec) {
  if (const auto* composition = dynamic_cast<const Composition*>(&codec))
    return composition->weak_pattern(*this);
  const std::vector<Pattern>& codewords = light_codewords(codec);
  if (codewords.empty() || random_.below(8) == 0)
    return reorder(scatter(codec.info(), 2 * codec.info().detects + 3));
  return reorder(codewords[random_.below(1 + random_.below(codewords.size()))]);
}

WeakPatterns::Pattern WeakPatterns::cut(Pattern pattern, const CodeInfo& code) {
  const std::array<std::size_t, 6> sizes{
      code.corrects + 1,       code.detects + 1,       code.survives_erasures() + 1,
      code.survives_mix() + 1, pattern.size() / 2 + 1, 1 + random_.below(pattern.size() + 1)};
  pattern.resize(std::min(pattern.size(), sizes.at(random_.below(sizes.size()))));
  return pattern;
}

// In the order of its positions, a codeword of a product fills one row after another.
WeakPatterns::Pattern WeakPatterns::reorder(Pattern pattern) {
  if (random_.below(4) == 0) return pattern;
  for (std::size_t left = pattern.size(); left > 1; --left)
    std::swap(pattern[left - 1], pattern[random_.below(left)]);
  return pattern;
}

WeakPatterns::Pattern WeakPatterns::scatter(const CodeInfo& code, std::uint32_t weight) {
  SubsetSampler places(code.n);
  Pattern pattern;
  for (const std::uint32_t position : places.draw(random_, std::min(weight, code.n)))
    pattern.push_back({position, draw_wrong_symbol(random_, code.symbol_values())});
  return pattern;
}

const std::vector<WeakPatterns::Pattern>& WeakPatterns::light_codewords(const Codec& codec) {
  const auto [found, is_new] = codewords_.try_emplace(&codec);
  if (is_new) found->second = find_light_codewords(codec);
  return found->second;
}

// Light messages tend to have light codewords, and so do the decoder's own miscorrections.
std::vector<WeakPatterns::Pattern> WeakPatterns::find_light_codewords(const Codec& codec) {
  constexpr std::size_t most_kept = 32;
  const CodeInfo& code = codec.info();
  const std::size_t count = std::clamp<std::size_t>((1U << 18) / code.frame_bits(), 2, 512);
  Words messages(count + 1, code.k, code.symbol_bits);  // the last stays zero
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t ones = 0; ones <= i % 3; ++ones)
      messages[i].set(random_.below(code.k), draw_wrong_symbol(random_, code.symbol_values()));
  }
  Words encoded(count + 1, code.n, code.symbol_bits);
  codec.encode(messages, encoded);

  WordBatch batch{Words(count, code.n, code.symbol_bits),
                  {},
                  {},
                  {},
                  Words(code.systematic ? 0 : count, code.k, code.symbol_bits)};
  for (std::size_t i = 0; i < count; ++i) {
    add_bit_range(encoded[count], 0, batch.words[i], 0, code.frame_bits());
    for (const SparseSymbol error : scatter(code, code.detects + 1 + i % 4))
      batch.words[i].set(error.position,
                         code.alphabet.add(encoded[count][error.position], error.value));
  }
  batch.verdicts.reset(count);
  codec.make_decoder()->decode(batch);

  std::multimap<std::size_t, Pattern> by_weight;
  SparseWords difference;
  const auto keep = [&](ConstWord word) {
    difference.clear();
    add_difference(word, encoded[count], difference);
    flips_to_errors(code.alphabet, encoded[count], difference.open_word());
    const SparseWord symbols = difference.open_word();
    if (!symbols.empty())
      by_weight.emplace(symbols.size(), Pattern(symbols.begin(), symbols.end()));
  };
  for (std::size_t i = 0; i < count; ++i) {
    keep(encoded[i]);
    if (batch.verdicts.statuses[i] != Status::failed) keep(batch.words[i]);
  }
  std::vector<Pattern> codewords;
  for (auto& [weight, codeword] : by_weight) {
    if (codewords.size() < most_kept) codewords.push_back(std::move(codeword));
  }
  return codewords;
}

}  // namespace fecsim
