#pragma once

#include <span>

// Frame error rates for BPSK on white noise. `esn0` is that of one sent bit, as a ratio.
namespace fecsim {

/// Polyanskiy, Poor and Verdú's approximation to the rate of the best code of this size. It is no
/// strict bound.
double normal_approximation_fer(double n, double k, double esn0);

/// An upper bound for maximum likelihood, from the logarithm of the number of words of each weight.
/// It may be above 1.
double union_bound_fer(std::span<const double> log_weights, double esn0);

}  // namespace fecsim
