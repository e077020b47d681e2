#include "fecsim/results/check/trace.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fecsim/core/engine/chunk_plan.hpp"
#include "fecsim/core/support/text.hpp"

// AFF3CT prints its parameters as comments, in sections, and then a table whose groups of columns
// are set apart by "||": the noise, the error counts, the speed.
namespace fecsim {
namespace {

/// AFF3CT colours its output with sequences from ESC to 'm'.
std::string without_colours(std::string_view line) {
  std::string plain;
  bool is_in_sequence = false;
  for (const char letter : line) {
    is_in_sequence |= letter == '\x1B';
    if (!is_in_sequence) plain += letter;
    is_in_sequence &= letter != 'm';
  }
  return plain;
}

class TraceReader {
 public:
  void read(std::string_view line) {
    if (line.starts_with('#')) return read_comment(trim(line.substr(1)));
    if (line.find("||") != std::string_view::npos) read_point(line);
  }

  Trace trace;

 private:
  void read_comment(std::string_view comment) {
    const std::size_t equals = comment.find('=');
    if (comment.starts_with("**") && equals != std::string_view::npos) {
      // The parts of a code repeat the names of the whole, so the first of those gets "#2".
      const std::string key = section_ + '.' + fold_name(comment.substr(2, equals - 2));
      trace.settings.emplace(trace.settings.contains(key) ? key + "#2" : key,
                             fold_name(comment.substr(equals + 1)));
    } else if (comment.starts_with('*')) {
      section_ = fold_name(comment.substr(1));
    } else {
      // Older traces have a single bar between the noise and the counts.
      const std::vector<std::string_view> heads = split_words(comment, " \t|");
      const auto frames = std::find(heads.begin(), heads.end(), "FRA");
      if (frames != heads.end()) frames_column_ = frames - heads.begin();
    }
  }

  void read_point(std::string_view line) {
    const std::vector<std::string_view> cells = split_words(line, " \t|");
    const std::size_t counts =
        frames_column_.value_or(split_words(line.substr(0, line.find("||")), " \t|").size());
    const auto cell = [&](std::size_t i) { return i < cells.size() ? cells[i] : ""; };
    const auto x =
        parse_real(cell(trace.setting("simulation.noisetype(e)") == "esn0" ? 0 : counts - 1));
    const auto frames = parse_count(cell(counts));
    const auto errors = parse_count(cell(counts + 2));
    if (!x || !frames || !errors || *errors > *frames || *frames == 0 || *frames > frame_limit) {
      throw InputError("expected the noise, and then the whole numbers FRA | BE | FE");
    }
    trace.points.push_back({*x, *frames, parse_count(cell(counts + 1)), *errors});
  }

  std::optional<std::size_t> frames_column_;
  std::string section_;
};

}  // namespace

const std::string& Trace::setting(const std::string& key) const {
  const auto found = settings.find(key);
  if (found == settings.end()) {
    throw InputError(
        "the trace lacks the header in which AFF3CT names the code, its size and the channel");
  }
  return found->second;
}

Trace parse_trace(const std::string& text) {
  TraceReader reader;
  std::size_t number = 0;
  for (const std::string_view line : split_lines(text)) {
    blaming(fmt::format("line {}", ++number), [&] { reader.read(trim(without_colours(line))); });
  }
  return std::move(reader.trace);
}

}  // namespace fecsim
