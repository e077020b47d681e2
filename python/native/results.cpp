#include "fecsim/python/native/results.hpp"

#include <set>

#include "fecsim/cli/console/command.hpp"
#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/core/support/files.hpp"
#include "fecsim/plots/figure.hpp"
#include "fecsim/python/native/binding.hpp"
#include "fecsim/results/tables/record_table.hpp"

namespace fecsim::python {
namespace {

Results load(const std::string& path) {
  cli::Invocation invocation{.operands = {path}};
  ResultFile file = invocation.results();
  return {std::move(file), invocation.registry.folders};
}

Results select(const Results& all, const std::vector<std::size_t>& indices) {
  Results some{{all.file.name, {}, all.file.runs}, all.folders};
  for (const std::size_t index : indices) some.file.records.push_back(all.file.records.at(index));
  return some;
}

Results only(Results results, const std::string& text) {
  keep_only(text, results.file.records);
  results.file.shards.clear();
  return results;
}

std::vector<std::string> codecs_of(const Results& results) {
  std::set<std::string> codecs;
  for (const Record& record : results.file.records) codecs.insert(record.codec);
  return {codecs.begin(), codecs.end()};
}

void save(const Results& results, const std::string& path) {
  const auto require_new = [&] {
    if (has_content(path)) throw InputError(path + ": exists already; results are never replaced");
  };
  require_writable(path);
  require_new();
  write_file(path, to_result_image(results.file), require_new);
}

nb::str records_as_json(const Results& results) {
  return to_str(without_gil([&] {
    std::vector<Row> rows;
    rows.reserve(results.file.records.size());
    for (const Record& record : results.file.records) rows.push_back(to_row(record));
    return format_rows(rows, Format::json);
  }));
}

nb::str table_text(const Results& results) {
  return to_str(without_gil([&] { return format_records(results.file.records); }));
}

std::vector<std::vector<std::string>> table_cells(const Results& results) {
  std::vector<std::vector<std::string>> rows{RecordTable::headings()};
  for (const Record& record : results.file.records) rows.push_back(RecordTable::cells(record));
  return rows;
}

nb::dict describe_panel(const Panel& panel) {
  using namespace nb::literals;
  const nb::handle dict(reinterpret_cast<PyObject*>(&PyDict_Type));
  nb::list all_series;
  for (const Series& series : panel.series) {
    nb::list marks;
    for (const auto& [x, rate] : series.marks)
      marks.append(nb::make_tuple(x, rate.value, rate.low, rate.high, rate.is_lower_bound));
    all_series.append(
        dict("label"_a = to_str(series.label), "style"_a = series.style, "marks"_a = marks));
  }
  nb::list guides;
  for (const Guide& guide : panel.guides) {
    guides.append(dict("label"_a = to_str(guide.label), "points"_a = guide.points,
                       "dash"_a = guide.dash, "style"_a = guide.style, "x"_a = guide.x));
  }
  nb::list notes;
  for (const std::string& note : panel.notes) notes.append(to_str(note));
  return nb::cast<nb::dict>(dict("title"_a = to_str(panel.title), "x_label"_a = panel.x_label,
                                 "is_log"_a = panel.x_scale == Scale::log,
                                 "y_label"_a = panel.y_label, "series"_a = all_series,
                                 "guides"_a = guides, "notes"_a = notes,
                                 "y_range"_a = rate_range(panel)));
}

/// The number of columns, and the panels.
nb::tuple compose(const Results& results, const std::vector<std::string>& metrics,
                  const std::string& x, const Registry* for_theory) {
  const Figure figure = without_gil([&] {
    FigureOptions options{.metrics = {}, .x = x};
    for (const std::string& name : metrics) options.metrics.push_back(parse_metric(name));
    std::optional<Theory> theory;
    if (for_theory != nullptr) options.theory = &theory.emplace(*for_theory);
    return compose_figure({{"", results.file}}, options);
  });
  nb::list panels;
  for (const Panel& panel : figure.panels) panels.append(describe_panel(panel));
  return nb::make_tuple(figure.columns, panels);
}

}  // namespace

void bind_results(nb::module_& module) {
  using Released = nb::call_guard<nb::gil_scoped_release>;
  nb::class_<Results>(module, "Results")
      .def_ro("folders", &Results::folders)
      .def_prop_ro("name", [](const Results& results) { return to_str(results.file.name); })
      .def("select", select)
      .def("only", only)
      .def("codecs", codecs_of)
      .def("text", table_text)
      .def("save", save, Released())
      .def("json", records_as_json)
      .def("table", table_cells, Released())
      .def("figure", compose, nb::arg(), nb::arg(), nb::arg().none())
      .def("__getstate__",
           [](const Results& results) {
             const std::string image = without_gil([&] { return to_result_image(results.file); });
             return nb::make_tuple(nb::bytes(image.data(), image.size()), results.folders);
           })
      .def("__setstate__",
           [](Results& results, const std::pair<nb::bytes, std::vector<std::string>>& state) {
             new (&results) Results{parse_result_image({state.first.c_str(), state.first.size()}),
                                    state.second};
           });
  module.def("load", load, Released());
}

}  // namespace fecsim::python
