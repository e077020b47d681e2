#pragma once

#include <memory>

#include "fecsim/core/registry.hpp"

// decoder=osd and decoder=orbgrand, which need nothing of a binary linear code but its encoder.
namespace fecsim {

/// Adds the two to the choices of `decoder`, and their own parameters at the end.
std::vector<Parameter> with_search_decoders(std::vector<Parameter> parameters);

/// Whether `decoder` is one of them.
bool wants_search(const Arguments& arguments);

/// Throws InputError if the spec gives one of these parameters, which its decoder has no use for.
void refuse_unused(const Arguments& arguments, const std::vector<std::string>& names);

/// The code as those parameters ask for it. `unused` names the parameters of the code's own
/// decoder. Throws InputError if one of those is given in vain, or if the code is too large.
std::shared_ptr<const Codec> with_search_decoder(std::shared_ptr<const Codec> code,
                                                 Arguments& arguments,
                                                 const std::vector<std::string>& unused = {});

}  // namespace fecsim
