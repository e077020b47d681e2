#include "fecsim/codecs/polar/polar_codec.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/algebra/bit_slices.hpp"
#include "fecsim/codecs/polar/polar_decoder.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t max_list_size = 4096;
constexpr std::uint64_t max_list_bits = 1 << 24;
// A small list hands a wrong word to the CRC far more often than a large one. From here on, what
// slips through is below any rate that sampling reaches.
constexpr std::size_t least_adaptive_crc = 24;

/// That of the lightest row. A CRC can only add to it.
std::uint32_t polar_distance(const PolarBlock& block) {
  const std::vector<PolarBlock::Role> roles = block.roles();
  int ones = std::countr_zero(block.size);
  for (std::uint32_t place = 0; place < block.size; ++place) {
    if (roles[place] != PolarBlock::Role::frozen) ones = std::min(ones, std::popcount(place));
  }
  return 1U << ones;
}

CodeInfo describe_polar(const std::vector<PolarBlock>& blocks, std::uint32_t n,
                        PolarSettings settings) {
  const PolarBlock& block = blocks.at(0);
  CodeInfo code{.n = n,
                .codeword_independent = true,
                .takes_erasures = true,
                .takes_llrs = true,
                .ignores_flat_llrs = true,
                .systematic = block.is_systematic};
  for (const PolarBlock& each : blocks) code.k += each.message_places.size();
  if (block.is_systematic) code.message_positions = block.message_places;
  if (settings.is_int8)
    code.llr_grid = {code.rate() < 0.25 ? 0.125F : code.rate() < 0.8 ? 0.25F : 0.5F};
  if (!block.sends_x_as_it_is()) return code;
  code.distance = polar_distance(block);
  // Min-sum decides every bit right while the errors weigh less than half its row. A list may drop
  // that path, and int8 may cut its sums short.
  if (!settings.is_int8 && (settings.list_size == 1 || settings.is_adaptive)) {
    code.erasures.mixed = code.corrects = code.detects = (code.distance - 1) / 2;
    code.fills = code.distance - 1;
  }
  return code;
}

}  // namespace

PolarCodec::PolarCodec(std::vector<PolarBlock> blocks, std::uint32_t n, PolarSettings settings,
                       std::vector<Fact> facts)
    : Codec(describe_polar(blocks, n, settings)),
      blocks_(std::move(blocks)),
      settings_(settings),
      facts_(std::move(facts)) {}

void PolarCodec::encode(const Words& messages, Words& words) const {
  BitSlices in(info().k);
  BitSlices out(info().n);
  std::vector<Limb> message(info().k);
  std::vector<Limb> word(info().n);
  std::vector<Limb> x;
  for (std::size_t first = 0; first < messages.size(); first += limb_bits) {
    const std::size_t count = std::min<std::size_t>(limb_bits, messages.size() - first);
    for (std::size_t i = 0; i < count; ++i)
      std::ranges::copy(messages[first + i].limbs(), in.word(i).limbs().begin());
    in.take_slices(message);
    const Limb* from = message.data();
    Limb* to = word.data();
    for (const PolarBlock& block : blocks_) {
      x.resize(block.size);
      block.encode({from, block.message_places.size()}, x);
      from += block.message_places.size();
      for (const std::uint32_t place : block.sent) *to++ = x[place];
    }
    out.set_slices(word);
    for (std::size_t i = 0; i < count; ++i) add_word(out.word(i), words[first + i]);
  }
}

std::unique_ptr<Decoder> PolarCodec::make_decoder() const {
  return make_polar_decoder(*this);
}

std::vector<Fact> PolarCodec::facts() const {
  std::vector<Fact> facts = facts_;
  facts.push_back({"crc_bits", static_cast<std::int64_t>(blocks_[0].crc_places.size())});
  return facts;
}

Parameter list_size_parameter(const std::string& usual) {
  return Parameter::integer("list", 1, max_list_size, "paths that the decoder keeps")
      .or_else(usual);
}

std::vector<Parameter> with_polar_decoder(std::vector<Parameter> parameters,
                                          const std::vector<Parameter>& last) {
  Parameter adaptive = Parameter::boolean(
      "adaptive", "grow the list only while the CRC fails; the default from 24 CRC bits on");
  adaptive.default_value.reset();
  parameters.insert(
      parameters.end(),
      {Parameter::choice("precision", {"float", "int8"}, "int8 is faster and loses a little"),
       std::move(adaptive).optional(),
       Parameter::choice("decoder", {"sc", "ml"},
                         "successive cancellation with its list, or a search")});
  parameters.insert(parameters.end(), last.begin(), last.end());
  return with_search_decoders(std::move(parameters));
}

PolarSettings read_polar_settings(Arguments& arguments, const PolarBlock& block) {
  PolarSettings settings{arguments.size("list"), false, arguments.text("precision") == "int8"};
  if (std::uint64_t{std::bit_ceil(settings.list_size)} * block.size > max_list_bits)
    throw InputError(
        fmt::format("at this length, list can be at most {}", max_list_bits / block.size));
  const bool is_usual = block.crc_places.size() >= least_adaptive_crc;
  settings.is_adaptive = arguments.has("adaptive") ? arguments.boolean("adaptive") : is_usual;
  if (settings.is_adaptive && block.crc_places.empty())
    throw InputError("adaptive needs a crc, to tell when the list must grow");
  if (settings.is_adaptive == is_usual || settings.list_size == 1) arguments.omit("adaptive");
  return settings;
}

std::shared_ptr<const Codec> with_chosen_polar_decoder(std::shared_ptr<const Codec> code,
                                                       Arguments& arguments) {
  const std::vector<std::string> own{"list", "precision", "adaptive"};
  code = with_search_decoder(std::move(code), arguments, own);
  if (arguments.text("decoder") != "ml") return code;
  refuse_unused(arguments, own);
  return with_ml_decoder(code);
}

}  // namespace fecsim
