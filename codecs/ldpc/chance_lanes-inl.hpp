// Highway includes this once for each target.
#if defined(FECSIM_CHANCE_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_CHANCE_LANES
#undef FECSIM_CHANCE_LANES
#else
#define FECSIM_CHANCE_LANES
#endif

#include "fecsim/codecs/algebra/frame_lanes-inl.hpp"
#include "fecsim/codecs/ldpc/degree_runs.hpp"
#include "fecsim/codecs/ldpc/propagation.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

/// The state of flooding sum-product in Gallager's chances, which need no logarithms. A message has
/// the sign of its LLR, and as its size the doubt 1 - |tanh(L / 2)|: twice the chance that the sign
/// is wrong. Unlike the tanh itself, that stays exact for large LLRs.
class ChanceLanes {
 public:
  using Value = float;

  ChanceLanes(const TannerGraph& graph, const LdpcSettings& /*settings*/)
      : num_sent_(graph.num_sent),
        runs_(graph, lanes),
        stage_(graph.columns.size()),
        channel_(stage_.size()),
        messages_(graph.rows.symbols().size()),
        scratch_(2 * std::max(longest_word(graph.rows), longest_word(graph.columns))),
        ties_(graph.columns.size()) {}

  HWY_NOINLINE void put(std::size_t lane, std::span<const Llr> llrs) {
    stage_.put(lane, llrs, [](hn::Vec<StageFloats> llr) HWY_ATTR {
      const StageFloats floats;
      const auto odds =
          exp_of_minus(floats, hn::Min(hn::Abs(llr), hn::Set(floats, sum_product_limit)));
      return hn::CopySignToAbs(hn::Div(hn::Add(odds, odds), hn::Add(odds, hn::Set(floats, 1))),
                               llr);
    });
  }

  std::uint64_t advance(std::uint64_t fresh, std::span<std::uint64_t> signs) {
    if (fresh != 0) admit();
    for (const DegreeRuns::Run& run : runs_.checks) {
      with_degree(run.degree, [&](auto degree) HWY_ATTR { update_checks<degree()>(run, fresh); });
    }
    std::uint64_t undecided = 0;
    for (const DegreeRuns::Run& run : runs_.bits) {
      with_degree(run.degree, [&](auto degree) HWY_ATTR {
        undecided |= update_bits<degree()>(run, signs.data());
      });
    }
    return undecided;
  }

  bool is_tied(std::size_t bit, std::size_t lane) const { return (ties_[bit] >> lane & 1) != 0; }

 private:
  using Tag = LaneArray<float>::Tag;
  using Vector = hn::Vec<Tag>;
  static constexpr std::size_t lanes = LaneArray<float>::lanes;
  static constexpr float least_doubt = 1e-12F;
  static constexpr float least_product = 1e-25F;  // times least_doubt, still a normal float

  /// In proportion to the chances of a 0 and of a 1.
  struct Chances {
    Vector zero, one;
  };

  /// What a node needs again on its way back: in registers, or for a size of 0 in memory.
  template <std::size_t Size>
  class Kept {
   public:
    explicit HWY_INLINE Kept(float* memory) : memory_(memory) {}

    HWY_INLINE void set(std::size_t i, Vector value) {
      if constexpr (Size != 0) {
        vectors_[i] = value;
      } else {
        hn::Store(value, Tag(), memory_ + i * lanes);
      }
    }
    HWY_INLINE Vector operator[](std::size_t i) const {
      if constexpr (Size != 0) {
        return vectors_[i];
      } else {
        return hn::Load(Tag(), memory_ + i * lanes);
      }
    }

   private:
    float* memory_;
    std::array<Vector, Size> vectors_;
  };

  /// Calls `work` with the degree as a constant if it is a usual one, and otherwise with 0.
  template <std::size_t Degree = 2, typename Work>
  static HWY_INLINE void with_degree(std::size_t degree, const Work& work) {
    if constexpr (Degree > 8 || lanes < 8) {
      work(std::integral_constant<std::size_t, 0>());
    } else if (degree == Degree) {
      work(std::integral_constant<std::size_t, Degree>());
    } else {
      with_degree<Degree + 1>(degree, work);
    }
  }

  static HWY_INLINE Chances chances_of(Vector message) {
    const Tag tag;
    const Vector two = hn::Set(tag, 2);
    const Vector if_one = hn::IfThenElseZero(hn::Lt(message, hn::Zero(tag)), two);
    return {hn::Sub(hn::Xor(if_one, two), message), hn::Add(if_one, message)};
  }

  /// The doubt in the sum of two bits.
  static HWY_INLINE Vector either(Vector a, Vector b) {
    return hn::Add(hn::Mul(a, hn::Sub(hn::Set(Tag(), 1), b)), b);
  }

  void admit() {
    float* channel = channel_.data();
    const std::size_t num_sent = num_sent_;
    stage_.for_each_position([&](std::size_t bit, Vector message) HWY_ATTR {
      hn::Store(bit < num_sent ? message : hn::Set(Tag(), 1), Tag(), channel + bit * lanes);
    });
  }

  template <std::size_t Degree>
  HWY_NOINLINE void update_checks(const DegreeRuns::Run& run, std::uint64_t fresh) {
    const Tag tag;
    const std::size_t degree = Degree != 0 ? Degree : run.degree;
    const auto is_fresh = lane_mask(tag, fresh);
    const float* channel = channel_.data();
    float* messages = messages_.data() + run.first_edge * lanes;
    const std::uint32_t* bits = run.links.data();
    Kept<2 * Degree> kept(scratch_.data());
    for (std::size_t nodes = run.nodes.size(); nodes > 0;
         --nodes, bits += degree, messages += degree * lanes) {
      Vector signs = hn::Zero(tag);
      Vector doubt = hn::Set(tag, least_doubt);
#pragma GCC unroll 8
      for (std::size_t i = 0; i < degree; ++i) {
        const Vector input = hn::IfThenElse(is_fresh, hn::Load(tag, channel + bits[i]),
                                            hn::Load(tag, messages + i * lanes));
        kept.set(2 * i, input);
        kept.set(2 * i + 1, doubt);
        signs = hn::Xor(signs, input);
        doubt = either(doubt, hn::Abs(input));
      }
#pragma GCC unroll 8
      for (std::size_t done = 0; done < degree; ++done) {
        const std::size_t i = degree - 1 - done;
        const Vector input = kept[2 * i];
        const Vector output = done == 0 ? kept[2 * i + 1] : either(doubt, kept[2 * i + 1]);
        hn::Store(hn::CopySign(output, hn::Xor(signs, input)), tag, messages + i * lanes);
        doubt = done == 0 ? hn::Abs(input) : either(doubt, hn::Abs(input));
      }
    }
  }

  /// Multiplies in the message of edge `i`, and keeps the products within the range of a float.
  static HWY_INLINE Chances times(Chances all, Chances one, std::size_t i) {
    const Tag tag;
    if (i % 6 == 5) {
      const Vector scale = hn::Div(hn::Set(tag, 1), hn::Max(all.zero, all.one));
      all = {hn::Mul(all.zero, scale), hn::Mul(all.one, scale)};
    }
    all = {hn::Mul(all.zero, one.zero), hn::Mul(all.one, one.one)};
    if (i == 0) return all;
    return {hn::Max(all.zero, hn::Set(tag, least_product)),
            hn::Max(all.one, hn::Set(tag, least_product))};
  }

  /// Gives the lanes that have a tie.
  template <std::size_t Degree>
  HWY_NOINLINE std::uint64_t update_bits(const DegreeRuns::Run& run, std::uint64_t* signs) {
    const Tag tag;
    const std::size_t degree = Degree != 0 ? Degree : run.degree;
    const float* channel = channel_.data();
    float* messages = messages_.data();
    std::uint64_t* ties = ties_.data();
    const std::uint32_t* edges = run.links.data();
    Kept<2 * Degree> kept(scratch_.data());
    std::uint64_t undecided = 0;
    for (const std::uint32_t bit : run.nodes) {
      Chances all = chances_of(hn::Load(tag, channel + bit * lanes));
#pragma GCC unroll 8
      for (std::size_t i = 0; i < degree; ++i) {
        const Chances one = chances_of(hn::Load(tag, messages + edges[i]));
        kept.set(2 * i, one.zero);
        kept.set(2 * i + 1, one.one);
        all = times(all, one, i);
      }
#pragma GCC unroll 8
      for (std::size_t i = 0; i < degree; ++i) {
        // Multiplying each by the opposite chance divides this edge's own share out of their ratio.
        const Vector zero = hn::Mul(all.zero, kept[2 * i + 1]);
        const Vector one = hn::Mul(all.one, kept[2 * i]);
        const Vector less = hn::Min(zero, one);
        const Vector twice = hn::CopySign(hn::Add(less, less), hn::Sub(zero, one));
        hn::Store(hn::Div(twice, hn::Add(zero, one)), tag, messages + edges[i]);
      }
      edges += degree;
      signs[bit] = mask_bits(tag, hn::Lt(all.zero, all.one));
      undecided |= ties[bit] = mask_bits(tag, hn::Eq(all.zero, all.one));
    }
    return undecided;
  }

  std::size_t num_sent_;
  DegreeRuns runs_;
  FrameStage<float> stage_;
  LaneArray<float> channel_;
  LaneArray<float> messages_;  // by edge: to the check, and then back
  LaneArray<float> scratch_;
  std::vector<std::uint64_t> ties_;
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
