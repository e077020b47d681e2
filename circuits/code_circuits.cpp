#include "fecsim/circuits/code_circuits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "fecsim/codecs/matrices/code_matrices.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/spec/spec.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

using hdl::Expression;

constexpr std::uint32_t max_circuit_rs_checks = 32;

[[noreturn]] void refuse_circuit(const std::string& cause) {
  throw InputError(cause +
                   "; there are circuits for hamming, secded, bch with t = 2, modified-bch, "
                   "block-ldpc with t = 2, and rs that corrects one symbol");
}

/// Any option that is not named here might change what the decoder does.
void require_known_options(const Spec& spec) {
  const std::map<std::string, std::set<std::string>> known{
      {"hamming", {}},
      {"secded", {"layout"}},
      {"bch", {"m", "poly", "extended", "solver"}},
      {"modified-bch", {"m", "n", "poly"}},
      {"block-ldpc", {"m", "wr", "k", "t", "inner", "detection", "parity"}},
      {"rs", {"m", "poly", "first_root", "root_step", "correct", "solver"}}};
  if (!known.contains(spec.text)) refuse_circuit("this code has no circuit");
  for (const Spec& item : spec.items) {
    if (!item.key.empty() && !known.at(spec.text).contains(item.key))
      refuse_circuit(
          fmt::format("no circuit decodes as {}={} does, so leave that out", item.key, item.text));
  }
}

template <typename Value>
Value fact_of(const Codec& codec, std::string_view name) {
  const std::vector<Fact> facts = codec.facts();
  return std::get<Value>(std::ranges::find(facts, name, &Fact::name)->value);
}

Field field_of(const Codec& codec) {
  return {static_cast<unsigned>(fact_of<std::int64_t>(codec, "m")),
          parse_count(fact_of<std::string>(codec, "field_polynomial")).value()};
}

RsDesign rs_design_of(const Spec& spec, const Codec& codec) {
  const CodeInfo& code = codec.info();
  if (code.corrects != 1) {
    refuse_circuit(fmt::format("this decoder corrects {} symbols{}", code.corrects,
                               code.corrects > 1 ? ", and would correct one with correct=1" : ""));
  }
  if (code.n - code.k > max_circuit_rs_checks)
    throw InputError(fmt::format("in a circuit, n - k can be at most {}", max_circuit_rs_checks));
  const auto root = [&](const char* key) {
    return static_cast<std::uint32_t>(parse_count(item_text(spec, key).value_or("1")).value());
  };
  return {field_of(codec), code.n, code.k, root("first_root"), root("root_step"), 1};
}

std::shared_ptr<const BlockCode> block_code_of(const Spec& spec, const Codec& codec) {
  auto code = std::make_shared<BlockCode>(
      BlockOptions{.m = static_cast<unsigned>(fact_of<std::int64_t>(codec, "m")),
                   .wr = static_cast<std::uint32_t>(fact_of<std::int64_t>(codec, "wr")),
                   .modified = item_text(spec, "inner") == "modified",
                   .bch_detection = item_text(spec, "detection") == "bch",
                   .parity = item_text(spec, "parity") == "true"});
  code->shorten_to(codec.info().k);
  return code;
}

/// Message bits that are neighbours in the word too. Both are counted from the bottom.
struct MessageRun {
  std::uint32_t in_message = 0;
  std::uint32_t in_word = 0;
  std::uint32_t size = 0;
};

std::vector<MessageRun> message_runs(const CodeInfo& code) {
  std::vector<MessageRun> runs;
  for (std::uint32_t i = 0; i < code.k; ++i) {
    const std::uint32_t bit =
        (code.n - 1 - code.message_position(code.k - 1 - i)) * code.symbol_bits;
    if (runs.empty() || runs.back().in_word + runs.back().size != bit)
      runs.push_back({i * code.symbol_bits, bit, 0});
    runs.back().size += code.symbol_bits;
  }
  return runs;
}

}  // namespace

std::vector<std::string> part_names() {
  return {"decoder", "encoder", "locator"};
}

std::vector<std::string> form_names() {
  return {"direct", "table", "published"};
}

std::string to_string(CircuitPart part) {
  return part_names().at(static_cast<std::size_t>(part));
}

std::string to_string(hdl::Form form) {
  return form_names().at(static_cast<std::size_t>(form));
}

CodeCircuits::CodeCircuits(NamedCodec code)
    : code_(std::move(code)), diagnose_(blaming(code_.spec, [&] { return choose_diagnoser(); })) {}

CodeCircuits::Diagnoser CodeCircuits::choose_diagnoser() const {
  const Spec spec = parse_spec(code_.spec);
  const Codec& codec = *code_.codec;
  const CodeInfo& code = codec.info();
  require_known_options(spec);
  if (code.frame_bits() > max_circuit_bits) {
    throw InputError(fmt::format("a circuit takes at most {} bits, and this code has {}",
                                 with_thousands(max_circuit_bits),
                                 with_thousands(code.frame_bits())));
  }
  if (spec.text == "hamming" || spec.text == "secded") {
    return [rows = checks()](auto& circuit, auto& received, auto) {
      return diagnose_single_bit(circuit, received, rows);
    };
  }
  if (spec.text == "rs") {
    return [design = rs_design_of(spec, codec)](auto& circuit, auto& received, auto) {
      return diagnose_single_symbol(circuit, received, design);
    };
  }
  if (code.corrects != 2) refuse_circuit(fmt::format("this code has t = {}", code.corrects));
  if (spec.text == "block-ldpc") {
    return [blocks = block_code_of(spec, codec)](auto& circuit, auto& received, auto form) {
      return diagnose_block_ldpc(circuit, received, *blocks, form);
    };
  }
  return
      [field = field_of(codec), is_modified = spec.text == "modified-bch",
       extended = item_text(spec, "extended") == "true"](auto& circuit, auto& received, auto form) {
        return is_modified ? diagnose_modified_bch(circuit, received, field, form)
                           : diagnose_bch(circuit, received, field, extended, form);
      };
}

Words CodeCircuits::checks() const {
  std::optional<Words> rows = independent_checks(*code_.codec);
  if (!rows) {
    throw InputError(code_.spec +
                     ": too many check bits for an encoder circuit; raise m or shorten the code");
  }
  return std::move(*rows);
}

bool CodeCircuits::has_forms(CircuitPart part) const {
  return part != CircuitPart::encoder && code_.codec->info().corrects == 2;
}

std::string CodeCircuits::default_name() const {
  const Spec spec = parse_spec(code_.spec);
  std::string name = replace_all(spec.text, "-", "_");
  for (const Spec& item : spec.items) {
    name += '_' + (item.text == "true"      ? item.key
                   : parse_count(item.text) ? item.key + item.text
                                            : item.text);
  }
  return name;
}

void CodeCircuits::add_encoder(hdl::Module& circuit) const {
  const CodeInfo& code = code_.codec->info();
  const Expression message = circuit.input("message", code.message_bits());
  const std::vector<MessageRun> runs = message_runs(code);
  const Words rows = checks();
  const auto check_bit = [&](std::size_t row) {
    std::vector<bool> mask(message.width);
    for (const MessageRun& run : runs) {
      for (std::uint32_t i = 0; i < run.size; ++i)
        mask[run.in_message + i] = rows[row][code.frame_bits() - 1 - run.in_word - i] != 0;
    }
    return parity(message, mask);
  };
  hdl::Expressions parts;
  std::size_t row = rows.size();
  auto run = runs.begin();
  for (std::uint32_t bit = 0; bit < code.frame_bits(); bit += std::max(parts.back().width, 1U)) {
    if (run != runs.end() && run->in_word == bit) {
      parts.push_back(message.slice(run->in_message, run->size));
      ++run;
    } else {
      parts.push_back(check_bit(--row));
    }
  }
  circuit.explain("Each mask is a column of G.");
  circuit.output_of_parts("word", std::move(parts));
}

void CodeCircuits::add_decoder(hdl::Module& circuit, CircuitPart part, hdl::Form form) const {
  const CodeInfo& code = code_.codec->info();
  const Expression received = circuit.input("received", code.frame_bits());
  const hdl::Diagnosis found = diagnose_(circuit, received, form);
  if (part == CircuitPart::locator) return circuit.output("error_vector", found.error);

  const std::uint32_t left_out = received.width - found.error.width;
  hdl::Expressions parts;
  for (const MessageRun& run : message_runs(code)) {
    parts.push_back(received.slice(run.in_word, run.size) ^
                    gated(found.error.slice(run.in_word - left_out, run.size), found.applies));
  }
  circuit.explain("After a failure, the message goes out as it came in.");
  circuit.output_of_parts("message", std::move(parts));
  circuit.output("corrected", found.corrected);
  circuit.output("failed", found.failed);
}

hdl::Module CodeCircuits::build(CircuitPart part, hdl::Form form, const std::string& name) const {
  hdl::Module circuit(name + '_' + to_string(part));
  part == CircuitPart::encoder ? add_encoder(circuit) : add_decoder(circuit, part, form);
  circuit.prune();
  return circuit;
}

}  // namespace fecsim
