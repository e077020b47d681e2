#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace fecsim {

/// A legend with a longer label has its specs shortened.
inline constexpr std::size_t longest_whole_label = 60;

struct ShortSpecs {
  /// One for each spec. Two are equal only if their specs are.
  std::vector<std::string> labels{};
  /// What the labels leave out: a spec for each name that lost parameters.
  std::vector<std::string> shared{};

  /// The same, as lines to go below a legend.
  std::vector<std::string> notes() const;
};

/// Puts "..." for the folders of files, and for what all specs of one name have in common. A label
/// that is still very long loses its middle, and gets a number if that makes it another's.
ShortSpecs shorten_specs(const std::vector<std::string>& specs);

/// The specs themselves, unless one is too long for a legend.
ShortSpecs fit_specs(const std::vector<std::string>& specs);

/// Each path with no more folders than tell it from the others.
std::vector<std::string> shorten_paths(const std::vector<std::string>& paths);

}  // namespace fecsim
