#include "fecsim/codecs/operators/position_list.hpp"

#include <fmt/format.h>

#include "fecsim/core/error.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {

std::vector<std::uint32_t> parse_positions(std::string_view text, std::uint32_t n) {
  std::vector<std::uint32_t> positions;
  std::vector<bool> is_seen(n);
  for (const std::string_view word : split_words(text, " \t\r\n,;[]")) {
    const std::size_t dash = word.find('-');
    const auto first = parse_count(word.substr(0, dash));
    const auto last = parse_count(word.substr(dash + 1));
    if (!first || !last || *first > *last || *last >= n) {
      throw InputError(
          fmt::format("'{}' is neither a position from 0 to {} nor a run of them, as in 0-{}",
                      abbreviate(word), n - 1, n - 1));
    }
    for (auto position = static_cast<std::uint32_t>(*first); position <= *last; ++position) {
      if (is_seen[position]) throw InputError(fmt::format("position {} comes twice", position));
      is_seen[position] = true;
      positions.push_back(position);
    }
  }
  if (positions.empty()) throw InputError("no position is named; write them as in \"0 5 7\"");
  return positions;
}

std::string to_position_list(const std::vector<std::uint32_t>& positions) {
  constexpr std::size_t shortest_run = 8;
  std::vector<std::string> words;
  for (std::size_t i = 0; i < positions.size();) {
    std::size_t run = 1;
    while (i + run < positions.size() && positions[i + run] == positions[i] + run) ++run;
    words.push_back(run < shortest_run
                        ? std::to_string(positions[i])
                        : fmt::format("{}-{}", positions[i], positions[i + run - 1]));
    i += run < shortest_run ? 1 : run;
  }
  return join(words, " ");
}

}  // namespace fecsim
