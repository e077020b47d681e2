#pragma once

#include <memory>
#include <vector>

#include "fecsim/codecs/polar/polar_block.hpp"
#include "fecsim/core/codec.hpp"

namespace fecsim {

/// What a subtree of the transform holds. In a single parity check, only the first bit is frozen.
enum class PolarNode : std::uint8_t { frozen, free, parity_bit, single_check, mixed };

/// The root is node 1, and node i has the children 2i and 2i + 1.
std::vector<PolarNode> polar_tree(const PolarBlock& block);

/// Successive cancellation with min-sum, for one block of a code and one thread. Each path of each
/// frame has a SIMD lane. A sum of zero takes the sign of its second term, so that a tie favours no
/// codeword.
class Cancellation {
 public:
  /// A batch in one of its two forms.
  struct Input {
    std::span<const Llr> llrs;
    std::span<const std::int8_t> rounded_llrs;
  };

  /// The paths of a frame have as many lanes as the next power of 2 from the list's size on.
  struct Paths {
    std::vector<Limb> slices;  // of x: all for the first 64 lanes, then for the next
    std::vector<float> costs;  // by lane; infinite where there is no path
  };

  virtual ~Cancellation() = default;

  /// Takes one frame, or as many as fit in 64 lanes.
  virtual void decode(Input input, std::span<const std::uint32_t> frames, std::uint32_t list_size,
                      Paths& paths) = 0;
};

/// In int8 if the code has an llr_grid. The block's sent bits start at `first_bit` of a frame.
std::unique_ptr<Cancellation> make_cancellation(const CodeInfo& code, const PolarBlock& block,
                                                std::uint32_t first_bit,
                                                std::uint32_t max_list_size);

}  // namespace fecsim
