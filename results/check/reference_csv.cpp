#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "fecsim/core/engine/chunk_plan.hpp"
#include "fecsim/core/methods/methods.hpp"
#include "fecsim/core/support/number_lines.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/results/check/references.hpp"
#include "fecsim/results/tables/csv.hpp"

namespace fecsim {
namespace {

const std::vector<std::string>& needed_columns() {
  static const std::vector<std::string> names{"codec", "channel", "frames", "frame_errors"};
  return names;
}

/// A whole number as a spreadsheet may write it: 1,234,567 or 1 234 567 or 1,5E+06.
std::optional<std::uint64_t> parse_sheet_count(std::string text, bool commas_separate_cells) {
  for (const char* space : {" ", "\u00A0", "\u202F", "'", "_"}) text = replace_all(text, space, "");
  const std::size_t mark = text.find_first_of(".,");
  if (mark == std::string::npos) return parse_count(text);
  const std::string separator(1, text[mark]);
  const std::vector<std::string_view> groups = split_words(text, separator);
  const bool is_grouped =
      mark >= 1 && mark <= 3 && text[0] != '0' && groups.size() > 1 &&
      std::all_of(groups.begin() + 1, groups.end(), [](std::string_view group) {
        return group.size() == 3 && group.find_first_not_of("0123456789") == group.npos;
      });
  if (!is_grouped) return parse_count(replace_all(text, ",", "."));
  if (groups.size() == 2 && groups[1] == "000" && !(commas_separate_cells && separator == ",")) {
    throw InputError(
        fmt::format("'{0}' could be {1} or {1}000; write it without a separator", text, groups[0]));
  }
  return parse_count(replace_all(text, separator, ""));
}

/// A line under the header.
class SheetRow {
 public:
  SheetRow(const std::vector<std::string>& header, const std::vector<std::string>& cells,
           char separator)
      : header_(header), separator_(separator) {
    // A spec that was typed without quotes falls apart at its commas.
    for (const std::string& cell : cells) {
      const auto count = [&](char letter) {
        return std::count(cells_.back().begin(), cells_.back().end(), letter);
      };
      if (!cells_.empty() && count('(') > count(')')) {
        cells_.back() += ',' + cell;
      } else {
        cells_.push_back(cell);
      }
    }
    while (cells_.size() > header.size() && cells_.back().empty()) cells_.pop_back();
    if (cells_.size() > header.size()) {
      throw InputError(fmt::format("{} cells under {} headings; does a number contain a comma?",
                                   cells_.size(), header.size()));
    }
  }

  std::string text(const std::string& name) const {
    const std::size_t index = find_name(name, header_).value_or(cells_.size());
    return index < cells_.size() ? cells_[index] : "";
  }

  std::optional<std::uint64_t> count(const std::string& name, std::uint64_t max) const {
    if (text(name).empty() && !find_name(name, needed_columns())) return std::nullopt;
    const auto number = parse_sheet_count(text(name), separator_ == ',');
    if (number && *number <= max) return number;
    throw InputError(fmt::format("{} must be a whole number from 0 to {}, not '{}'", name, max,
                                 abbreviate(text(name))));
  }

 private:
  const std::vector<std::string>& header_;
  char separator_;
  std::vector<std::string> cells_;
};

/// The counts that the row has of events that come once a frame at most.
std::map<Metric, std::uint64_t> read_events(const SheetRow& row, std::uint64_t frames) {
  const std::uint64_t errors = *row.count("frame_errors", frames);
  std::map<Metric, std::uint64_t> events{{Metric::fer, errors}};
  for (const auto& [metric, column] : {std::pair{Metric::miscorrection_rate, "miscorrected"},
                                       {Metric::undetected_rate, "undetected"},
                                       {Metric::silent_rate, "silent"},
                                       {Metric::detected_rate, "detected"},
                                       {Metric::message_error_rate, "message_errors"}}) {
    if (const auto count = row.count(column, errors)) events[metric] = *count;
  }
  if (events.contains(Metric::miscorrection_rate) && events.contains(Metric::undetected_rate))
    events.emplace(
        Metric::silent_rate,
        std::min(events[Metric::miscorrection_rate] + events[Metric::undetected_rate], errors));
  return events;
}

std::optional<Evidence> read_clusters(const SheetRow& row, const Record& record, Metric metric) {
  if (metric != Metric::ber && metric != Metric::word_error_rate) return std::nullopt;
  const std::uint64_t frames = *row.count("frames", frame_limit);
  std::uint64_t bad_frames = *row.count("frame_errors", frames);
  if (metric == Metric::ber) bad_frames = row.count("message_errors", frames).value_or(bad_frames);
  const std::uint64_t units = record.units(metric);
  const auto most =
      static_cast<std::uint64_t>(std::min<__uint128_t>(__uint128_t{bad_frames} * units, INT64_MAX));
  const auto sum = row.count(metric == Metric::ber ? "bit_errors" : "word_errors", most);
  if (!sum) return std::nullopt;
  if (units == 1) return Evidence::counted(*sum, frames);
  const auto bound = [&](const char* end) {
    return parse_real(
        replace_all(row.text(metric_names()[static_cast<std::size_t>(metric)] + end), ",", "."));
  };
  const auto low = bound("_low");
  const auto high = bound("_high");
  return Evidence::summed(*sum, bad_frames, frames, units,
                          low && high ? std::optional(*high - *low) : std::nullopt);
}

class SheetPairer {
 public:
  SheetPairer(const std::vector<Record>& records, const Registry& registry) : registry_(registry) {
    for (const Record& record : records)
      by_point_.emplace(record.codec + '\n' + record.channel, &record);
  }

  void add(const SheetRow& row) {
    check_method(row.text("method"));
    const std::uint64_t frames = *row.count("frames", frame_limit);
    const std::map<Metric, std::uint64_t> events = read_events(row, frames);
    const auto [first, last] =
        by_point_.equal_range(canonical_point(row.text("codec"), row.text("channel")));
    if (frames == 0) return;
    pairing.unused_references += first == last ? 1 : 0;
    for (auto match = first; match != last; ++match) {
      const Record& record = *match->second;
      const std::optional<bool> is_identical = compare_counts(row, record);
      for (const Metric metric : checked_metrics(record)) {
        const std::optional<Evidence> evidence = events.contains(metric)
                                                     ? Evidence::counted(events.at(metric), frames)
                                                     : read_clusters(row, record, metric);
        if (!evidence) continue;
        pairing.comparisons.push_back({&record, metric, *evidence, is_identical});
        pairing.comparisons.back().counts_failed_frames =
            metric != Metric::ber || !events.contains(Metric::message_error_rate);
      }
    }
  }

  Pairing pairing;

 private:
  void check_method(const std::string& written) {
    const std::string method = fold_name(written);
    if (method == "stratified" || method == "rare") {
      throw InputError("the counts of a " + method +
                       " point do not give its rate; compare with the .h5 file");
    }
    if (!find_name(method, {"", "pattern", "full"}) && pairing.notes.empty()) {
      pairing.notes.push_back(fmt::format(
          "took the reference's method '{}' for plain sampling, and for none to compare exactly",
          abbreviate(written)));
    }
  }

  /// Specs as a result file has them need no plugin to be understood.
  std::string canonical_point(const std::string& codec, const std::string& channel) {
    if (by_point_.contains(codec + '\n' + channel)) return codec + '\n' + channel;
    if (!codec_.codec || codec != written_codec_) codec_ = registry_.make_codec(codec);
    written_codec_ = codec;
    return codec_.spec + '\n' +
           make_point(registry_, codec_, parse_spec(channel), {}, 0).channel.spec;
  }

  static std::optional<bool> compare_counts(const SheetRow& row, const Record& record) {
    const std::string method = fold_name(row.text("method"));
    if (row.count("seed", INT64_MAX) != record.seed || (!method.empty() && method != record.method))
      return std::nullopt;
    Row counts;
    add_counts(counts, record.tally());
    if (record.parts != 0)
      counts.push_back(count_cell("word_errors", record.tally().word_errors.sum));
    return std::all_of(counts.begin(), counts.end(), [&](const Cell& cell) {
      const std::uint64_t ours = std::get<std::int64_t>(cell.value);
      return row.count(cell.name, INT64_MAX).value_or(ours) == ours;
    });
  }

  const Registry& registry_;
  std::multimap<std::string, const Record*> by_point_;
  std::string written_codec_;
  NamedCodec codec_;
};

bool is_comment(const CsvLine& line) {
  const std::string& first = line.cells[0];
  return is_code_fence(first) ||
         (first.starts_with('#') && leading_spreadsheet_error(first).empty());
}

std::vector<std::string> missing_columns(const CsvLine& line) {
  std::vector<std::string> missing = needed_columns();
  std::erase_if(missing,
                [&](const std::string& name) { return find_name(name, line.cells).has_value(); });
  return missing;
}

bool is_header(const CsvLine& line) {
  return missing_columns(line).empty();
}

}  // namespace

Pairing pair_with_csv(const std::vector<Record>& records, const std::string& text,
                      const Registry& registry) {
  std::string near_miss;
  for (const char separator : {',', ';', '\t', '|'}) {
    const std::vector<CsvLine> lines = parse_csv(text, separator);
    const auto header = std::find_if(lines.begin(), lines.end(), is_header);
    if (header == lines.end()) {
      for (const CsvLine& line : lines) {
        if (const auto missing = missing_columns(line); near_miss.empty() && missing.size() <= 2)
          near_miss = fmt::format("; line {} lacks {}", line.number, join(missing, " and "));
      }
      continue;
    }
    SheetPairer pairer(records, registry);
    for (auto line = header + 1; line != lines.end(); ++line) {
      if (is_comment(*line) || is_header(*line)) continue;
      blaming(fmt::format("line {}", line->number), [&] {
        pairer.add({header->cells, line->cells, separator});
      });
    }
    return std::move(pairer.pairing);
  }
  throw InputError(fmt::format("neither an AFF3CT trace nor a CSV file with the columns {}{}",
                               join(needed_columns(), ", "), near_miss));
}

}  // namespace fecsim
