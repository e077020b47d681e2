#include "fecsim/cli/console/environment.hpp"
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/cli/program.hpp"
#include "fecsim/python/native/calls.hpp"
#include "fecsim/results/provenance.hpp"

namespace fecsim::python {
namespace {

/// Arguments need not be UTF-8.
int run_command(const std::vector<nb::bytes>& program, const std::vector<nb::bytes>& words) {
  const auto to_strings = [](const std::vector<nb::bytes>& all) {
    std::vector<std::string> strings;
    strings.reserve(all.size());
    for (const nb::bytes& each : all) strings.emplace_back(each.c_str(), each.size());
    return strings;
  };
  return without_gil([own = to_strings(program), rest = to_strings(words)] {
    return cli::run_program(own, rest);
  });
}

void bind_module(nb::module_& module) {
  nb::set_leak_warnings(false);  // users' classes may hold codes until the process ends
  register_exceptions();
  bind_codes(module);
  bind_plugins(module);
  bind_results(module);
  bind_tasks(module);
  module.def("version", version);
  module.def("apply_simd_variable", cli::apply_simd_variable);
  module.def("describe_duration", cli::describe_duration);
  module.def("run_command", run_command);
}

}  // namespace
}  // namespace fecsim::python

NB_MODULE(_native, module) {  // NOLINT: the macro's names and parameters are nanobind's
  fecsim::python::bind_module(module);
}
