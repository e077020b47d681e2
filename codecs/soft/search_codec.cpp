#include "fecsim/codecs/soft/search_codec.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fecsim/codecs/soft/orbgrand.hpp"
#include "fecsim/codecs/soft/ordered_statistics.hpp"
#include "fecsim/codecs/soft/soft_variant.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t usual_osd_order = 2;
constexpr double max_osd_candidates = 0x1p40;
constexpr std::uint32_t usual_max_queries = 1'000'000;
constexpr std::uint32_t most_queries = 4'000'000'000;

class SearchCodec final : public SoftVariant {
 public:
  using Factory = std::unique_ptr<Decoder> (*)(const CodeInfo&, const CodeBasis&, std::uint32_t);

  SearchCodec(CodeInfo info, const std::shared_ptr<const Codec>& code, CodeBasis basis,
              Factory factory, std::uint32_t effort)
      : SoftVariant(std::move(info), code),
        basis_(std::move(basis)),
        factory_(factory),
        effort_(effort) {}

  std::unique_ptr<Decoder> make_decoder() const override {
    return factory_(info(), basis_, effort_);
  }

 private:
  CodeBasis basis_;
  Factory factory_;
  std::uint32_t effort_;
};

std::uint32_t take_osd_order(Arguments& arguments, std::uint32_t k) {
  const auto order =
      std::min<std::uint32_t>(arguments.take_integer_or("order", usual_osd_order), k);
  double candidates = 1;
  double of_weight = 1;
  for (std::uint32_t flips = 1; flips <= order; ++flips) {
    candidates += of_weight *= (k - flips + 1.0) / flips;
    if (candidates > max_osd_candidates) {
      throw InputError(fmt::format(
          "with k = {}, an order above {} has more than the limit of 2^40 candidates for a frame",
          k, flips - 1));
    }
  }
  return order;
}

}  // namespace

std::vector<Parameter> with_search_decoders(std::vector<Parameter> parameters) {
  std::vector<std::string>& choices =
      std::ranges::find(parameters, "decoder", &Parameter::name)->choices;
  choices.insert(choices.end(), {"osd", "orbgrand"});
  if (std::ranges::count(parameters, "order", &Parameter::name) == 0) {
    parameters.push_back(Parameter::integer("order", 0, CodeBasis::max_length,
                                            "osd: flips among the most reliable bits; 2")
                             .optional());
  }
  parameters.push_back(
      Parameter::integer("max_queries", 1, most_queries, "orbgrand: guesses before it fails; 1e6")
          .optional());
  return parameters;
}

bool wants_search(const Arguments& arguments) {
  return arguments.text("decoder") == "osd" || arguments.text("decoder") == "orbgrand";
}

void refuse_unused(const Arguments& arguments, const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    if (arguments.is_given(name))
      throw InputError(
          fmt::format("{} does not apply to decoder={}", name, arguments.text("decoder")));
  }
}

std::shared_ptr<const Codec> with_search_decoder(std::shared_ptr<const Codec> code,
                                                 Arguments& arguments,
                                                 const std::vector<std::string>& unused) {
  const std::string decoder = arguments.text("decoder");
  if (decoder != "osd" && arguments.has("order")) throw InputError("order needs decoder=osd");
  if (decoder != "orbgrand" && arguments.has("max_queries"))
    throw InputError("max_queries needs decoder=orbgrand");
  if (!wants_search(arguments)) return code;
  refuse_unused(arguments, unused);
  CodeBasis basis(*code, "decoder=" + decoder);
  CodeInfo info = describe_error_search(code->info());
  if (decoder == "orbgrand") {
    info.is_iterative = true;
    return std::make_shared<SearchCodec>(
        std::move(info), code, std::move(basis), make_orbgrand_decoder,
        arguments.take_integer_or("max_queries", usual_max_queries));
  }
  const std::uint32_t order = take_osd_order(arguments, info.k);
  info.erasures.mixed = info.corrects = info.detects = std::min(order, (info.distance - 1) / 2);
  info.fills = info.distance - 1;
  return std::make_shared<SearchCodec>(std::move(info), code, std::move(basis), make_osd_decoder,
                                       order);
}

}  // namespace fecsim
