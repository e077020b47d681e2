#pragma once

#include "fecsim/circuits/hdl/module.hpp"

namespace fecsim::hdl {

struct FewOnes {
  Expression at_least_two;
  Expression at_least_three;
};

/// Counts the ones of a wire up to three, in a tree without adders. `name` starts its wires' names.
FewOnes count_few_ones(Module& circuit, const std::string& name, const Expression& bits);

}  // namespace fecsim::hdl
