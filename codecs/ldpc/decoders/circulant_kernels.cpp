#include <algorithm>

#include "fecsim/codecs/ldpc/decoders/propagation.hpp"
#include "fecsim/core/checkpoint.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fecsim/codecs/ldpc/decoders/circulant_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "fecsim/codecs/ldpc/decoders/check_rules-inl.hpp"
#include "fecsim/codecs/ldpc/decoders/sum_arithmetic-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

/// Layered decoding of one frame, with the checks of a run across the lanes. That stays in the
/// cache, and unless the checks share bits gives the very numbers that taking them one by one
/// would.
///
/// A vector that goes round the end of a block finds a copy of the block's start there, which is
/// copied back after the run.
template <typename Rule>
class CirculantDecoder final : public GraphDecoder {
 public:
  CirculantDecoder(const CodeInfo& code, const TannerGraph& graph, const LdpcSettings& settings,
                   const CirculantRuns& structure)
      : GraphDecoder(code, graph),
        settings_(settings),
        block_size_(structure.block_size),
        stride_((block_size_ + 2 * lanes - 1) / lanes * lanes),
        sums_((graph.columns.size() / block_size_ + 1) * stride_ / lanes),
        inputs_(longest_word(graph.rows)),
        scratch_(longest_word(graph.rows) * Rule::scratch_per_edge),
        decisions_(1, graph.num_sent) {
    std::size_t most_held = 0;
    for (const CirculantRuns::Run& run : structure.runs) {
      plan(run);
      most_held = std::max(most_held, layers_.back().num_held * stride_ / lanes);
    }
    messages_ = LaneArray<Value>(offsets_.size());
    held_outputs_ = LaneArray<Value>(most_held);
  }

  bool works_frame_by_frame() const override { return true; }

  void decode_with_ties(WordBatch& batch, Words* ties) override {
    const std::span<const Llr> llrs =
        batch.rounded_llrs.empty() ? llrs_of(batch, assumed_llr, llr_storage_) : batch.llrs;
    batch.verdicts.iterations.resize(batch.words.size());
    for (std::size_t frame = 0; frame < batch.words.size(); ++frame) {
      admit(frame, llrs, batch.rounded_llrs);
      Ending ending{false, false, 0};
      while (!ending.is_solved && ending.iterations < settings_.iterations) {
        checkpoint(offsets_.size());
        iterate(ending.iterations++ == 0);
        ending.is_solved = all_checks_hold() && !take_signs();
      }
      ending.has_ties = !ending.is_solved && take_signs();
      conclude(
          decisions_[0], ending, [this](std::size_t bit) { return sum_of(bit) == 0; },
          [this](std::size_t bit) { return sum_of(bit) / Sums::steps; }, batch, frame, ties);
    }
  }

 private:
  using Value = typename Rule::Value;
  using Tag = typename Rule::Tag;
  using Vector = hn::Vec<Tag>;
  using Sums = SumArithmetic<Value>;
  static constexpr std::size_t lanes = LaneArray<Value>::lanes;

  struct Overhang {
    std::uint32_t block_start, count, edge;
  };
  /// Where its checks share bits, the edges into such blocks come first, and their outputs are held
  /// back until all checks have read the sums.
  struct Layer {
    std::uint32_t degree, num_held, num_rows;
    std::vector<Overhang> overhangs{};
  };

  void plan(CirculantRuns::Run run) {
    const SparseWord row = graph_.rows[run.first_row];
    const auto block_of = [this](SparseSymbol bit) { return bit.position / block_size_; };
    std::vector<SparseSymbol> bits(row.begin(), row.end());
    const auto others = std::stable_partition(bits.begin(), bits.end(), [&](SparseSymbol bit) {
      return run.shares_bits && std::ranges::count(row, block_of(bit), block_of) > 1;
    });
    Layer& layer = layers_.emplace_back(Layer{static_cast<std::uint32_t>(bits.size()),
                                              static_cast<std::uint32_t>(others - bits.begin()),
                                              run.num_rows});
    for (std::size_t first = 0; first < run.num_rows; first += lanes) {
      for (std::size_t edge = 0; edge < bits.size(); ++edge) {
        const auto start = static_cast<std::uint32_t>(block_of(bits[edge]) * stride_);
        const std::size_t place = (bits[edge].position + first) % block_size_;
        const std::size_t end = place + std::min<std::size_t>(lanes, run.num_rows - first);
        offsets_.push_back(start + place);
        if (end > block_size_) {
          layer.overhangs.push_back({start, static_cast<std::uint32_t>(end - block_size_),
                                     static_cast<std::uint32_t>(edge)});
        }
      }
    }
  }

  Value sum_of(std::size_t bit) const {
    return sums_.data()[bit / block_size_ * stride_ + bit % block_size_];
  }

  void admit(std::size_t frame, std::span<const Llr> llrs, std::span<const std::int8_t> rounded) {
    const std::size_t n = graph_.num_sent;
    Value* block = sums_.data();
    for (std::size_t first = 0; first < graph_.columns.size();
         first += block_size_, block += stride_) {
      const std::size_t count = std::min(block_size_, n - std::min(first, n));
      if (count > 0 && !rounded.empty()) {
        std::copy_n(&rounded[frame * limbs_for(n) * limb_bits + first], count, block);
      } else if (count > 0) {
        convert(reinterpret_cast<const float*>(&llrs[frame * n + first]), count, block);
      }
      std::fill(block + count, block + block_size_, Value());
    }
  }

  static void convert(const float* llrs, std::size_t count, Value* to) {
    const StageFloats floats;
    const auto put = [](const float* from, Value* place) HWY_ATTR {
      hn::StoreU(Sums::from_llrs(hn::LoadU(StageFloats(), from)), hn::Rebind<Value, StageFloats>(),
                 place);
    };
    std::size_t i = 0;
    for (; i + hn::Lanes(floats) <= count; i += hn::Lanes(floats)) put(llrs + i, to + i);
    if (i == count) return;
    std::array<float, hn::MaxLanes(StageFloats())> last{};
    std::copy(llrs + i, llrs + count, last.begin());
    put(last.data(), to + i);
  }

  static HWY_INLINE void copy_start_to_end(const Overhang& overhang, Value* sums,
                                           std::size_t size) {
    Value* start = sums + overhang.block_start;
    hn::StoreU(hn::Load(Tag(), start), Tag(), start + size);
  }

  static HWY_INLINE void copy_end_to_start(const Overhang& overhang, Value* sums,
                                           std::size_t size) {
    Value* start = sums + overhang.block_start;
    hn::Store(hn::IfThenElse(hn::FirstN(Tag(), overhang.count), hn::LoadU(Tag(), start + size),
                             hn::Load(Tag(), start)),
              Tag(), start);
  }

  /// Calls work(vector, keep) for each vector of so many checks. keep(added, sum, message) stores
  /// its results, and leaves the sums of lanes past the last check as they are.
  template <typename Work>
  static HWY_INLINE void for_each_vector(std::size_t num_rows, const Work& work) {
    using Added = typename Sums::Added;
    for (std::size_t vector = 0; vector < num_rows / lanes; ++vector) {
      work(vector, [](Added added, Value* sum, Value* message) HWY_ATTR {
        hn::StoreU(added.sum, Tag(), sum);
        hn::Store(added.message, Tag(), message);
      });
    }
    if (num_rows % lanes == 0) return;
    const auto wanted = hn::FirstN(Tag(), num_rows % lanes);
    work(num_rows / lanes, [&wanted](Added added, Value* sum, Value* message) HWY_ATTR {
      hn::StoreU(hn::IfThenElse(wanted, added.sum, hn::LoadU(Tag(), sum)), Tag(), sum);
      hn::Store(added.message, Tag(), message);
    });
  }

  template <bool HoldsSome>
  HWY_INLINE void update(Rule& rule, const Layer& layer, const std::uint32_t* all_offsets,
                         Value* all_messages, Vector ceiling) {
    Value* const sums = sums_.data();
    Value* const inputs = inputs_.data();
    Value* const held = held_outputs_.data();
    const std::size_t degree = layer.degree;
    const std::size_t num_held = layer.num_held;
    for_each_vector(layer.num_rows, [&](std::size_t vector, const auto& keep) HWY_ATTR {
      const std::uint32_t* offsets = all_offsets + vector * degree;
      Value* messages = all_messages + vector * degree * lanes;
      Sums::visit_checks(
          rule, degree, [=](std::size_t i) HWY_ATTR { return hn::LoadU(Tag(), sums + offsets[i]); },
          messages, inputs, ceiling,
          [&](std::size_t i, Vector input) HWY_ATTR {
            if (HoldsSome && i < num_held) {
              hn::Store(rule.give(i, input), Tag(), held + (vector * num_held + i) * lanes);
            } else {
              keep(Sums::add_output(rule, i, input), sums + offsets[i], messages + i * lanes);
            }
          });
    });
  }

  /// One circulant after the other, since none has a bit twice.
  HWY_NOINLINE void add_held_outputs(const Layer& layer, const std::uint32_t* offsets,
                                     Value* messages, Vector ceiling) {
    Value* const sums = sums_.data();
    const Value* const held = held_outputs_.data();
    const std::size_t degree = layer.degree;
    const std::size_t num_held = layer.num_held;
    for (std::size_t edge = 0; edge < num_held; ++edge) {
      const auto overhang = std::ranges::find(layer.overhangs, edge, &Overhang::edge);
      if (overhang != layer.overhangs.end()) copy_start_to_end(*overhang, sums, block_size_);
      for_each_vector(layer.num_rows, [&](std::size_t vector, const auto& keep) HWY_ATTR {
        Value* sum = sums + offsets[vector * degree + edge];
        Value* message = messages + (vector * degree + edge) * lanes;
        keep(Sums::add(Sums::without(hn::LoadU(Tag(), sum), hn::Load(Tag(), message), ceiling),
                       hn::Load(Tag(), held + (vector * num_held + edge) * lanes)),
             sum, message);
      });
      if (overhang != layer.overhangs.end()) copy_end_to_start(*overhang, sums, block_size_);
    }
  }

  HWY_NOINLINE void iterate(bool is_first) {
    const Vector ceiling = is_first ? hn::Zero(Tag()) : Sums::ceiling();
    Value* const sums = sums_.data();
    Value* messages = messages_.data();
    const std::uint32_t* offsets = offsets_.data();
    const std::size_t size = block_size_;
    Rule rule(settings_, scratch_.data());
    for (const Layer& layer : layers_) {
      for (const Overhang& overhang : layer.overhangs) copy_start_to_end(overhang, sums, size);
      layer.num_held == 0 ? update<false>(rule, layer, offsets, messages, ceiling)
                          : update<true>(rule, layer, offsets, messages, ceiling);
      for (const Overhang& overhang : layer.overhangs) copy_end_to_start(overhang, sums, size);
      if (layer.num_held > 0) add_held_outputs(layer, offsets, messages, ceiling);
      const std::size_t edges = (layer.num_rows + lanes - 1) / lanes * layer.degree;
      offsets += edges;
      messages += edges * lanes;
    }
  }

  HWY_NOINLINE bool all_checks_hold() const {
    const Tag tag;
    const hn::RebindToSigned<Tag> integers;
    Value* const sums = sums_.data();
    const std::uint32_t* offsets = offsets_.data();
    for (const Layer& layer : layers_) {
      for (const Overhang& overhang : layer.overhangs)
        copy_start_to_end(overhang, sums, block_size_);
      for (std::size_t first = 0; first < layer.num_rows; first += lanes) {
        Vector parity = hn::Zero(tag);
        for (std::size_t i = 0; i < layer.degree; ++i)
          parity = hn::Xor(parity, hn::LoadU(tag, sums + *offsets++));
        const auto is_odd = hn::Lt(hn::BitCast(integers, parity), hn::Zero(integers));
        if (!hn::AllFalse(
                integers,
                hn::And(is_odd, hn::FirstN(integers, std::min(lanes, layer.num_rows - first)))))
          return false;
      }
    }
    return true;
  }

  /// Sets the decisions, and gives whether any sum is zero.
  HWY_NOINLINE bool take_signs() {
    const Tag tag;
    decisions_.reset(1, graph_.num_sent);
    const Word word = decisions_[0];
    const std::size_t total = graph_.columns.size();
    const Value* block = sums_.data();
    std::uint64_t zeros = 0;
    for (std::size_t first = 0; first < total; first += block_size_, block += stride_) {
      const std::size_t size = std::min(block_size_, total - first);
      for (std::size_t at = 0; at < size; at += limb_bits) {
        const std::size_t count = std::min<std::size_t>(limb_bits, size - at);
        std::uint64_t signs = 0;
        std::uint64_t tied = 0;
        for (std::size_t i = 0; i < count; i += lanes) {
          const Vector sum = hn::Load(tag, block + at + i);
          signs |= mask_bits(tag, hn::Lt(sum, hn::Zero(tag))) << i;
          tied |= mask_bits(tag, hn::Eq(sum, hn::Zero(tag))) << i;
        }
        zeros |= tied << (limb_bits - count);
        const std::size_t sent = std::min<std::size_t>(
            count, word.size() - std::min<std::size_t>(first + at, word.size()));
        if (sent > 0) word.add_bits(first + at, sent, reverse_bits(signs) >> (limb_bits - sent));
      }
    }
    return zeros != 0;
  }

  const LdpcSettings settings_;
  const std::size_t block_size_, stride_;
  std::vector<Layer> layers_;
  std::vector<std::uint32_t> offsets_;  // into the sums, for each edge of each vector of checks
  LaneArray<Value> sums_, messages_{0};
  LaneArray<Value> inputs_, scratch_;  // of one vector of checks
  LaneArray<Value> held_outputs_{0};   // of one layer
  Words decisions_;
  std::vector<Llr> llr_storage_;
};

GraphDecoder* new_circulant_kernel(const CodeInfo& code, const TannerGraph& graph,
                                   const LdpcSettings& settings, const CirculantRuns& structure) {
  if (settings.rule == LdpcSettings::Rule::sum_product) {
    if (settings.is_int8) return new CirculantDecoder<BoxPlus>(code, graph, settings, structure);
    return new CirculantDecoder<SumProduct>(code, graph, settings, structure);
  }
  if (settings.is_int8)
    return new CirculantDecoder<MinSum<std::int8_t>>(code, graph, settings, structure);
  return new CirculantDecoder<MinSum<float>>(code, graph, settings, structure);
}

std::size_t vector_bytes_kernel() {
  return LaneArray<std::int8_t>::lanes;
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(new_circulant_kernel);
HWY_EXPORT(vector_bytes_kernel);

std::unique_ptr<GraphDecoder> make_circulant_decoder(const CodeInfo& code, const TannerGraph& graph,
                                                     const LdpcSettings& settings,
                                                     const CirculantRuns& structure) {
  return std::unique_ptr<GraphDecoder>(
      HWY_DYNAMIC_DISPATCH(new_circulant_kernel)(code, graph, settings, structure));
}

// A frame in each lane keeps every lane busy, but takes a vector of memory for each edge. The
// thresholds are where the two were equally fast, as that memory outgrew the second level of cache.
std::unique_ptr<GraphDecoder> make_propagation_decoder(const CodeInfo& code,
                                                       const TannerGraph& graph,
                                                       const LdpcSettings& settings) {
  if (settings.by_block_rows && settings.iterations > 0) {
    const CirculantRuns structure(graph, CirculantRuns::Sharing::allowed);
    if (std::ranges::any_of(structure.runs, &CirculantRuns::Run::shares_bits))
      return make_circulant_decoder(code, graph, settings, structure);
  }
  const std::size_t vector_bytes = HWY_DYNAMIC_DISPATCH(vector_bytes_kernel)();
  const std::size_t bytes = graph.rows.symbols().size() * vector_bytes;
  if (settings.is_layered && settings.iterations > 0 && settings.num_repeated_bits == 0 &&
      bytes > 200'000) {
    const CirculantRuns structure(graph);
    const std::size_t lanes =
        std::max<std::size_t>(vector_bytes / (settings.is_int8 ? 1 : sizeof(float)), 1);
    if (structure.share_of_lanes(graph, lanes) > (bytes > 1'000'000 ? 0.3 : 0.7))
      return make_circulant_decoder(code, graph, settings, structure);
  }
  return make_lanes_decoder(code, graph, settings);
}

}  // namespace fecsim
#endif
