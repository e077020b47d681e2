#include "fecsim/codecs/soft/soft_codec.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fecsim/codecs/soft/chase.hpp"
#include "fecsim/codecs/soft/maximum_likelihood.hpp"
#include "fecsim/codecs/soft/soft_variant.hpp"
#include "fecsim/core/support/lazy.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t max_test_bits = 16;
constexpr std::uint32_t max_default_test_bits = 8;

CodeInfo made_soft(CodeInfo code) {
  code.takes_llrs = code.ignores_flat_llrs = true;
  code.is_iterative = false;
  code.soft_output = {};
  return code;
}

class MlCodec final : public SoftVariant {
 public:
  explicit MlCodec(const std::shared_ptr<const Codec>& hard)
      : SoftVariant(describe(hard->info()), hard) {
    require_ml_is_practical(info());
  }

  std::unique_ptr<Decoder> make_decoder() const override { return search_->make_decoder(); }

 private:
  static CodeInfo describe(CodeInfo code) {
    code.corrects = code.detects = (code.distance - 1) / 2;
    code.fills = code.distance - 1;
    code.erasures = {.mixed = code.corrects};
    code.bounded_distance = false;
    code.takes_erasures = true;
    return made_soft(std::move(code));
  }

  Lazy<MlSearch> search_{[this] { return MlSearch(base()); }};
};

class ChaseCodec final : public CodecVariant {
 public:
  ChaseCodec(const std::shared_ptr<const Codec>& hard, std::uint32_t test_bits)
      : CodecVariant(made_soft(hard->info()), hard), test_bits_(test_bits) {}

  std::unique_ptr<Decoder> make_decoder() const override {
    return make_chase_decoder(base(), test_bits_);
  }

 private:
  std::uint32_t test_bits_;
};

}  // namespace

Parameter test_bits_parameter() {
  return Parameter::integer("test_bits", 0, max_test_bits,
                            "chase: least reliable bits to try; half the distance, up to 8")
      .optional();
}

std::shared_ptr<const Codec> with_soft_decoder(std::shared_ptr<const Codec> code,
                                               Arguments& arguments) {
  const std::string& decoder = arguments.text("decoder");
  if (code->info().symbol_bits != 1 && decoder != "hard") {
    throw InputError(
        fmt::format("decoder={} needs a binary code, and this one's symbols have {} values",
                    decoder, code->info().symbol_values()));
  }
  code = with_search_decoder(std::move(code), arguments);
  if (decoder == "chase") {
    const std::uint32_t bits = arguments.take_integer_or(
        "test_bits", std::clamp(code->info().distance / 2, 1U, max_default_test_bits));
    return std::make_shared<ChaseCodec>(code, std::min(bits, code->info().n));
  }
  if (arguments.has("test_bits")) throw InputError("test_bits needs decoder=chase");
  return decoder == "ml" ? with_ml_decoder(code) : code;
}

std::shared_ptr<const Codec> with_ml_decoder(const std::shared_ptr<const Codec>& code) {
  return std::make_shared<MlCodec>(code);
}

bool uses_own_decoder(const Arguments& arguments) {
  return arguments.text("decoder") != "ml" && !wants_search(arguments);
}

void add_binary_code(Registry& registry, Declaration declaration, CodecFactory factory,
                     const std::vector<Parameter>& last,
                     const std::vector<std::string>& own_decoders) {
  std::vector<std::string> decoders{"hard", "ml", "chase"};
  decoders.insert(decoders.end(), own_decoders.begin(), own_decoders.end());
  declaration.parameters.push_back(
      Parameter::choice("decoder", decoders,
                        "the code's own, maximum likelihood, Chase-II over its own, or a search"));
  declaration.parameters.push_back(test_bits_parameter());
  declaration.parameters.insert(declaration.parameters.end(), last.begin(), last.end());
  declaration.parameters = with_search_decoders(std::move(declaration.parameters));
  registry.add_codec(std::move(declaration), [make = std::move(factory)](Arguments& arguments) {
    return with_soft_decoder(make(arguments), arguments);
  });
}

}  // namespace fecsim
