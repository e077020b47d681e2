#include "fecsim/plots/render.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "fecsim/core/process.hpp"
#include "fecsim/core/text.hpp"

namespace fecsim {

Medium medium_of(const std::string& path) {
  const std::vector<std::string> extensions{".svg", ".png", ".pdf"};
  const auto index = find_name(std::filesystem::path(path).extension().string(), extensions);
  if (!index) {
    throw InputError(fmt::format("{}: a figure's name must end in {}", path,
                                 join(extensions, ", ") + " or .html"));
  }
  return static_cast<Medium>(*index);
}

std::string render(const Figure& figure, const Canvas& canvas) {
  const ProcessResult gnuplot =
      run_process({"gnuplot", "--default-settings"}, gnuplot_script(figure, canvas));
  if (gnuplot.status == status_not_found) {
    throw std::runtime_error("plots need gnuplot; on Debian, run: sudo apt install gnuplot-nox");
  }
  if (gnuplot.status != 0 || gnuplot.output.empty()) {
    throw std::runtime_error(fmt::format("gnuplot failed: {}", trim(gnuplot.errors)));
  }
  if (canvas.medium != Medium::terminal) return gnuplot.output;
  // gnuplot ends on a line of spaces, which would indent the next prompt.
  return gnuplot.output.substr(0, gnuplot.output.find_last_not_of(" \n\f") + 1) + '\n';
}

}  // namespace fecsim
