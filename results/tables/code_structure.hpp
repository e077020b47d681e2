#pragma once

#include <optional>

#include "fecsim/core/codec.hpp"
#include "fecsim/results/rows.hpp"

namespace fecsim {

/// Whether it would take over about a second to count the coset leaders.
bool has_slow_leaders(const CodeInfo& code);

/// For a linear code: the bounds on its distance, and whether it is perfect, MDS or self-dual, as
/// far as that is known. With `with_leaders`, also its coset leaders, where those can be counted.
Row code_structure(const Codec& codec, std::optional<std::uint32_t> exact_distance,
                   bool with_leaders);

}  // namespace fecsim
