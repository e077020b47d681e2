#pragma once

#include "fecsim/core/noise/cases.hpp"

// The cases of any channel, and of two together. The least likely past max_cases go unlisted.
namespace fecsim {

inline constexpr std::size_t max_cases = 4096;

/// Its own cases, or else one for each weight, or else a single one for all its frames.
CaseLaw cases_of(const std::shared_ptr<const Channel>& channel, FrameShape shape);

/// Of frames that follow `a` with chance p, and otherwise `b`.
CaseLaw mix_cases(const CaseLaw& a, const CaseLaw& b, double p);

/// Of frames that get the errors of both.
CaseLaw add_cases(CaseLaw a, CaseLaw b, FrameShape shape);

}  // namespace fecsim
