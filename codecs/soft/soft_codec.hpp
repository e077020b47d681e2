#pragma once

#include <memory>

#include "fecsim/codecs/soft/search_codec.hpp"

// decoder=ml and decoder=chase beside the searches, for any binary linear block code.
namespace fecsim {

/// Registers a code whose factory builds it with its hard decoder, and adds the parameters for the
/// others. Parameters that a later release added go in `last`, so that the others keep their
/// places. The factory builds `own_decoders` itself. With larger symbols, only `hard` is allowed.
void add_binary_code(Registry& registry, Declaration declaration, CodecFactory factory,
                     const std::vector<Parameter>& last = {},
                     const std::vector<std::string>& own_decoders = {});

/// For a code that declares `decoder` itself: the other parameter, and the code as they ask for it.
/// Throws InputError if it is too large for that decoder.
Parameter test_bits_parameter();
std::shared_ptr<const Codec> with_soft_decoder(std::shared_ptr<const Codec> code,
                                               Arguments& arguments);
std::shared_ptr<const Codec> with_ml_decoder(const std::shared_ptr<const Codec>& code);

/// Whether the hard decoder will be called.
bool uses_own_decoder(const Arguments& arguments);

}  // namespace fecsim
