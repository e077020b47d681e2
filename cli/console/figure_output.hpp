#pragma once

#include <optional>
#include <string>

#include "fecsim/plots/render.hpp"

namespace fecsim::cli {

/// Where a figure goes: a file, or else the terminal.
class FigureOutput {
 public:
  /// Throws InputError if that is no name for a figure, or the file is not ours to replace.
  explicit FigureOutput(std::optional<std::string> path, std::optional<Medium> medium = {});

  const Canvas& canvas() const { return canvas_; }
  void deliver(const std::string& picture) const;
  /// Delivers what gnuplot makes of a script for this canvas.
  void draw(const std::string& script) const { deliver(run_gnuplot(script, canvas_.medium)); }

 private:
  std::optional<std::string> path_;
  Canvas canvas_;
};

}  // namespace fecsim::cli
