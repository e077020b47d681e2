#include <fmt/format.h>

#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/cli/console/word_input.hpp"
#include "fecsim/core/words/receiver.hpp"
#include "fecsim/core/words/word_text.hpp"

namespace fecsim::cli {
namespace {

class LineDecoder {
 public:
  LineDecoder(const Codec& codec, const Invocation& invocation)
      : code_(codec.info()),
        receiver_(codec),
        reads_llrs_(invocation.has("llrs")),
        prints_message_(invocation.has("message")),
        message_llrs_(invocation.has("soft") ? code_.message_bits() : 0) {}

  std::string decode(std::string_view line) {
    received_.reset(1, code_.n, code_.symbol_bits);
    erased_.reset(1, code_.n);
    if (reads_llrs_) {
      llrs_ = parse_llrs(line, received_[0], erased_[0]);
    } else {
      parse_word(line, received_[0], erased_[0], code_.alphabet);
    }
    const WordBatch& batch = receiver_.decode(received_, erased_, llrs_, message_llrs_);

    const Status status = batch.verdicts.statuses[0];
    const std::string verdict = describe_verdict(status, batch.words[0]);
    if (!message_llrs_.empty()) {
      std::string text;
      for (const Llr llr : message_llrs_) text += fmt::format("{} ", llr.value);
      return text + verdict;
    }
    if (prints_message_) return to_text(batch.messages[0], Words(1, code_.k)[0]) + ' ' + verdict;
    if (status != Status::failed) erased_.reset(1, code_.n);
    return to_text(batch.words[0], erased_[0]) + ' ' + verdict;
  }

 private:
  std::string describe_verdict(Status status, ConstWord decoded) const {
    if (status == Status::failed) return "failed";
    std::uint32_t mended = 0;
    for (std::uint32_t i = 0; i < code_.n; ++i)
      mended += decoded[i] != received_[0][i] || erased_[0][i] != 0 ? 1 : 0;
    return status == Status::clean && mended == 0 ? "clean" : fmt::format("corrected {}", mended);
  }

  const CodeInfo& code_;
  Receiver receiver_;
  bool reads_llrs_, prints_message_;
  std::vector<Llr> llrs_, message_llrs_;
  Words received_, erased_;
};

int decode(const Invocation& invocation) {
  const NamedCodec named = invocation.codec();
  const CodeInfo& code = named.codec->info();
  if (invocation.has("soft") && invocation.has("message"))
    throw InputError("--soft prints the message as LLRs; give it or --message");
  if (invocation.has("soft")) require_soft_output(named.spec, code);
  if (invocation.has("llrs")) require_bits_for_llrs(named.spec, code);
  if (invocation.has("llrs") && !code.takes_llrs)
    log_note(named.spec +
             " decodes hard decisions, so it gets the signs, and a zero as an erasure");
  LineDecoder decoder(*named.codec, invocation);
  for_each_input_line([&](std::string_view line) { print(decoder.decode(line) + '\n'); });
  return done;
}

}  // namespace

Command decode_command() {
  return {"decode",
          "Decode words from standard input, one a line; ? is an erasure",
          "SPEC",
          1,
          1,
          {{"llrs", "", "a line holds a frame's LLRs, ln(P(0) / P(1)), one for each bit"},
           {"message", "", "print the message in place of the word"},
           {"soft", "", "print the a-posteriori LLRs of the message bits in place of the word"}},
          {"echo 001000101111010 | fecsim decode 'bch(15,7)'",
           "echo 2.1 -0.3 1.7 | fecsim decode 'repetition(3, decoder=ml)' --llrs --message"},
          decode};
}

}  // namespace fecsim::cli
