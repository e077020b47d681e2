#include "fecsim/codecs/ldpc/graphs/circulant_runs.hpp"

#include <algorithm>
#include <map>

namespace fecsim {
namespace {

std::uint32_t find_block_size(const SparseWords& rows) {
  std::map<std::uint32_t, std::size_t> votes{{1, 0}};
  for (std::size_t row = 1; row < rows.size(); ++row) {
    const SparseWord before = rows[row - 1];
    const SparseWord now = rows[row];
    for (std::size_t i = 0; before.size() == now.size() && i < now.size(); ++i) {
      const std::uint32_t size = before[i].position - now[i].position + 1;
      if (now[i].position < before[i].position && now[i].position % size == 0) ++votes[size];
    }
  }
  return std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first;
}

}  // namespace

CirculantRuns::CirculantRuns(const TannerGraph& graph, Sharing sharing)
    : block_size(find_block_size(graph.rows)) {
  std::vector<std::uint32_t> expected;  // the bits of a check that would continue the run
  std::vector<std::size_t> last_run(graph.columns.size(), SIZE_MAX);  // by bit
  const auto is_in_run = [&](SparseSymbol bit) { return last_run[bit.position] == runs.size(); };
  for (std::uint32_t row = 0; row < graph.rows.size(); ++row) {
    const SparseWord bits = graph.rows[row];
    const bool shares_bits = std::ranges::any_of(bits, is_in_run);
    if (row > 0 && runs.back().num_rows < block_size &&
        std::ranges::equal(expected, bits, {}, {}, &SparseSymbol::position) &&
        (sharing == Sharing::allowed || !shares_bits)) {
      ++runs.back().num_rows;
      runs.back().shares_bits |= shares_bits;
    } else {
      runs.push_back({row});
    }
    expected.clear();
    for (const SparseSymbol bit : bits) {
      last_run[bit.position] = runs.size();
      const std::uint32_t next = bit.position + 1;
      expected.push_back(next % block_size == 0 ? next - block_size : next);
    }
    // Two circulants in a block change places as one goes round.
    if (sharing == Sharing::allowed) std::ranges::sort(expected);
  }
}

double CirculantRuns::share_of_lanes(const TannerGraph& graph, std::size_t lanes) const {
  std::size_t vectors = 0;
  for (const Run& run : runs)
    vectors += (run.num_rows + lanes - 1) / lanes * graph.rows[run.first_row].size();
  return static_cast<double>(graph.rows.symbols().size()) /
         static_cast<double>(std::max<std::size_t>(vectors, 1) * lanes);
}

}  // namespace fecsim
