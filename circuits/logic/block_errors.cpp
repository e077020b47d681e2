#include <fmt/format.h>

#include "fecsim/circuits/logic/counting.hpp"
#include "fecsim/circuits/logic/diagnosis.hpp"
#include "fecsim/circuits/logic/field_logic.hpp"

namespace fecsim::hdl {
namespace {

/// What shortening leaves of a block.
struct BlockBits {
  std::uint32_t upper_row = 0;
  std::uint32_t lower_row = 0;
  /// Where it starts in `received`, and the position within the block of each bit from there up.
  std::uint32_t first_bit = 0;
  std::vector<std::uint32_t> offsets{};
  /// Set if the block is odd, and its error is to be read from that row.
  Expression by_upper{};
  Expression by_lower{};
};

std::vector<BlockBits> lay_out_blocks(const BlockCode& code) {
  std::vector<BlockBits> blocks;
  blocks.reserve(code.structure.blocks.size());
  for (const auto& block : code.structure.blocks) blocks.push_back({block.rows[0], block.rows[1]});
  const std::uint32_t length = code.structure.options.block_length();
  for (std::uint32_t bit = 0; bit < code.columns.size(); ++bit) {
    const std::uint32_t column = code.columns[code.columns.size() - 1 - bit];
    BlockBits& block = blocks[column / length];
    if (block.offsets.empty()) block.first_bit = bit;
    block.offsets.push_back(column % length);
  }
  return blocks;
}

/// The errors lie in one or two odd blocks, or else both in one even block. The two cases are
/// worked out side by side, each with its own proof that it explains the whole syndrome.
class BlockDiagnoser {
 public:
  BlockDiagnoser(Module& circuit, const Expression& received, const BlockCode& code, Form form)
      : circuit_(circuit),
        received_(received),
        structure_(code.structure),
        form_(form),
        logic_(circuit, structure_.field),
        blocks_(lay_out_blocks(code)) {}

  Diagnosis build() {
    add_row_sums();
    const Expression parities = add_block_parities();
    const Expression are_few =
        structure_.options.bch_detection ? decode_detection(parities) : count_odd_blocks(parities);
    choose_rows();
    const Expression single_hit = locate_singles();
    const Expression singles_fit = check_singles(single_hit);
    const FoundPair pair = locate_pair();
    const Expression pair_fits = check_pair(pair);
    const Expression hit = merge_hits(single_hit, pair.hit);
    const Expression located =
        circuit_.wire("located", (are_few & singles_fit) | (all_even_ & pair_fits));
    return {hit, located, located, (nonzero(row_is_set_) | ~all_even_) & ~located};
  }

 private:
  static Expression bits_of(const BlockBits& block, const Expression& word) {
    return word.slice(block.first_bit, block.offsets.size());
  }
  bool is_whole(const BlockBits& block) const {
    return block.offsets.size() == structure_.options.block_length();
  }

  void add_row_sums() {
    const unsigned m = structure_.options.m;
    circuit_.explain(fmt::format(
        "Position i of a block adds a^i to its upper row and a^({} i) to its lower one, in "
        "GF(2^{}).\nBlock 0 is at the top of the word, and position 0 at the top of its block.",
        structure_.options.exponent(1), m));
    std::vector<Expressions> terms(structure_.num_rows, {constant(0, m)});
    for (std::size_t x = 0; x < blocks_.size(); ++x) {
      const BlockBits& block = blocks_[x];
      for (unsigned j = 0; j < 2 && !block.offsets.empty(); ++j) {
        const auto column = [&](std::uint32_t i) { return structure_.values[block.offsets[i]][j]; };
        terms[j == 0 ? block.upper_row : block.lower_row].push_back(
            circuit_.wire_of_parts(fmt::format("{}{}", j == 0 ? "upper" : "lower", x),
                                   logic_.weighted_sum(bits_of(block, received_), column)));
      }
    }
    circuit_.explain("The correction syndrome.");
    Expressions are_set;
    for (std::size_t r = 0; r < terms.size(); ++r) {
      rows_.push_back(circuit_.wire(fmt::format("row{}", r), sum(terms[r])));
      are_set.push_back(nonzero(rows_.back()));
    }
    row_is_set_ = circuit_.wire_of_parts("row_is_set", std::move(are_set));
  }

  Expression add_block_parities() {
    Expressions parities;
    for (const BlockBits& block : blocks_) {
      parities.push_back(block.offsets.empty() ? constant_bit(false)
                                               : parity(bits_of(block, received_)));
    }
    circuit_.explain("Detection: which blocks have an odd number of errors.");
    return circuit_.wire_of_parts("block_parities", std::move(parities));
  }

  /// These two give whether one or two blocks are odd.
  Expression count_odd_blocks(const Expression& parities) {
    odd_ = parities;
    all_even_ = circuit_.wire("all_even", ~nonzero(odd_));
    return ~all_even_ & ~count_few_ones(circuit_, "odd", odd_).at_least_three;
  }

  Expression decode_detection(const Expression& parities) {
    const Field& field = structure_.detection_field;
    const auto power_sum = [&](const char* name, std::int64_t power) {
      const auto column = [&](std::uint32_t x) { return field.power_of_alpha(power * x); };
      return circuit_.wire_of_parts(name,
                                    FieldLogic(circuit_, field).weighted_sum(parities, column));
    };
    const PairSearch search{.field = field,
                            .form = form_,
                            .length = parities.width,
                            .exponent = 3,
                            .s1 = power_sum("odd_s1", 1),
                            .se = power_sum("odd_s3", 3),
                            .prefix = "odd_"};
    const bool has_parity = structure_.options.parity;
    const Expression is_odd = circuit_.wire("is_odd", parity(parities));
    all_even_ = circuit_.wire(
        "all_even", ~nonzero(search.s1 | search.se) & ~(is_odd & constant_bit(has_parity)));
    const FoundPair found = search_pair(circuit_, search);
    odd_ = found.hit;
    return circuit_.wire(
        "odd_located",
        found.is_sound & nonzero(odd_) & ~((is_odd ^ found.is_single) & constant_bit(has_parity)));
  }

  void choose_rows() {
    std::vector<Expressions> members(rows_.size());
    for (std::uint32_t x = 0; x < blocks_.size(); ++x) {
      members[blocks_[x].upper_row].push_back(odd_[x]);
      members[blocks_[x].lower_row].push_back(odd_[x]);
    }
    circuit_.explain("An odd block reads its upper row, unless the other odd block has it too.");
    for (std::uint32_t x = 0; x < blocks_.size(); ++x) {
      BlockBits& block = blocks_[x];
      const Expression is_own = circuit_.common_wire(fmt::format("row{}_has_one", block.upper_row),
                                                     sum(members[block.upper_row]));
      block.by_upper = circuit_.wire(fmt::format("by_upper{}", x), odd_[x] & is_own);
      block.by_lower = circuit_.wire(fmt::format("by_lower{}", x), odd_[x] & ~is_own);
    }
  }

  Expression locate_singles() {
    const auto row_is = [&](std::uint32_t row, Element value) {
      return circuit_.common_wire(fmt::format("row{}_is_{:x}", row, value),
                                  equal(rows_[row], value));
    };
    circuit_.explain("The errors of odd blocks. One decoder for each row serves all its blocks.");
    Expressions hits(received_.width);
    for (const BlockBits& block : blocks_) {
      for (std::uint32_t bit = block.first_bit; const std::uint32_t offset : block.offsets) {
        const Expression above = row_is(block.upper_row, structure_.values[offset][0]);
        const Expression below = row_is(block.lower_row, structure_.values[offset][1]);
        hits[bit++] = (block.by_upper & above) | (block.by_lower & below);
      }
    }
    return circuit_.wire_of_parts("single_hit", std::move(hits));
  }

  /// What an error that gives a row the value x in one role adds to its block's other row.
  Expression counterpart(std::uint32_t row, bool is_upper) {
    std::vector<Element> values(structure_.values.size() + 1);
    for (const auto& both : structure_.values)
      values[both[is_upper ? 0 : 1]] = both[is_upper ? 1 : 0];
    const char* other = is_upper ? "lower" : "upper";
    return circuit_.common_wire(
        fmt::format("{}_for_row{}", other, row),
        logic_.lookup(
            fmt::format("{}_for", other),
            fmt::format("What an error adds to its {} row, if x to the other.", other),
            [&](Element x) { return values[x]; }, rows_[row]));
  }

  Expression check_singles(const Expression& single_hit) {
    circuit_.explain(
        "A row that is read must name a position; any other must hold what those errors add.");
    std::vector<Expressions> readers(rows_.size());
    std::vector<Expressions> additions(rows_.size());
    Expressions fits;
    for (std::uint32_t x = 0; x < blocks_.size(); ++x) {
      const BlockBits& block = blocks_[x];
      readers[block.upper_row].push_back(block.by_upper);
      readers[block.lower_row].push_back(block.by_lower);
      additions[block.lower_row].push_back(
          gated(counterpart(block.upper_row, true), block.by_upper));
      additions[block.upper_row].push_back(
          gated(counterpart(block.lower_row, false), block.by_lower));
      if (is_whole(block)) continue;
      fits.push_back(block.offsets.empty() ? ~odd_[x]
                                           : ~odd_[x] | nonzero(bits_of(block, single_hit)));
    }
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      const Expression is_read = circuit_.wire(fmt::format("row{}_is_read", r), any_of(readers[r]));
      fits.push_back((is_read & row_is_set_[r]) | (~is_read & equal(rows_[r], sum(additions[r]))));
    }
    return ~nonzero(~circuit_.wire_of_parts("singles_fit", std::move(fits)));
  }

  FoundPair locate_pair() {
    const auto count = static_cast<std::uint32_t>(rows_.size());
    const auto none_set = [&](std::uint32_t first, std::uint32_t end) {
      return first == end ? constant_bit(true) : ~nonzero(row_is_set_.slice(first, end - first));
    };
    Expressions firsts;
    Expressions lasts;
    for (std::uint32_t r = 0; r + 1 < count; ++r) {
      firsts.push_back(gated(rows_[r], none_set(0, r)));
      lasts.push_back(gated(rows_[r + 1], none_set(r + 2, count)));
    }
    circuit_.explain(
        "Two errors in one block: the first and the last row that is set are its sums.");
    return search_pair(circuit_, {.field = structure_.field,
                                  .form = form_,
                                  .length = structure_.options.block_length(),
                                  .exponent = structure_.options.exponent(1),
                                  .s1 = circuit_.wire("pair_s1", any_of(std::move(firsts))),
                                  .se = circuit_.wire("pair_se", any_of(std::move(lasts))),
                                  .prefix = "pair_"});
  }

  Expression has_pair(std::size_t x) {
    return circuit_.common_wire(
        fmt::format("has_pair{}", x),
        all_even_ & row_is_set_[blocks_[x].upper_row] & row_is_set_[blocks_[x].lower_row]);
  }

  Expression check_pair(const FoundPair& pair) {
    circuit_.explain("That needs exactly two rows, and two hits at positions that the block has.");
    const FewOnes set_rows = count_few_ones(circuit_, "set_rows", row_is_set_);
    Expressions cut_off;
    for (std::size_t x = 0; x < blocks_.size(); ++x) {
      if (is_whole(blocks_[x])) continue;
      std::vector<bool> is_absent(pair.hit.width, true);
      for (const std::uint32_t offset : blocks_[x].offsets) is_absent[offset] = false;
      Expressions absent_hits;
      for (std::uint32_t i = 0; i < is_absent.size(); ++i) {
        if (is_absent[i]) absent_hits.push_back(pair.hit[i]);
      }
      cut_off.push_back(has_pair(x) & any_of(std::move(absent_hits)));
    }
    return circuit_.wire("pair_fits", set_rows.at_least_two & ~set_rows.at_least_three &
                                          pair.is_sound & ~pair.is_single & nonzero(pair.hit) &
                                          ~any_of(std::move(cut_off)));
  }

  Expression merge_hits(const Expression& single_hit, const Expression& pair_hit) {
    circuit_.explain("The pair goes to the block that has both rows.");
    Expressions hits(received_.width);
    for (std::size_t x = 0; x < blocks_.size(); ++x) {
      const Expression is_chosen = has_pair(x);
      for (std::uint32_t bit = blocks_[x].first_bit; const std::uint32_t i : blocks_[x].offsets) {
        hits[bit] = single_hit[bit] | (is_chosen & pair_hit[i]);
        ++bit;
      }
    }
    return circuit_.wire_of_parts("hit", std::move(hits));
  }

  Module& circuit_;
  const Expression& received_;
  const BlockStructure& structure_;
  Form form_;
  FieldLogic logic_;
  std::vector<BlockBits> blocks_;
  Expressions rows_;
  Expression row_is_set_;
  Expression odd_;       // by block
  Expression all_even_;  // the detection syndrome is zero
};

}  // namespace

Diagnosis diagnose_block_ldpc(Module& circuit, const Expression& received, const BlockCode& code,
                              Form form) {
  return BlockDiagnoser(circuit, received, code, form).build();
}

}  // namespace fecsim::hdl
