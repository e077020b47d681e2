#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/cli/console/word_input.hpp"
#include "fecsim/core/words/encoding.hpp"
#include "fecsim/core/words/word_text.hpp"

namespace fecsim::cli {
namespace {

int encode(const Invocation& invocation) {
  const auto codec = invocation.codec().codec;
  const CodeInfo& code = codec->info();
  const Words none_erased(1, code.n);
  for_each_input_line([&](std::string_view line) {
    if (line.find('?') != std::string_view::npos)
      throw InputError("a message cannot have erasures");
    Words message(1, code.k, code.symbol_bits);
    Words erased(1, code.k);
    parse_word(line, message[0], erased[0], code.alphabet);
    Words word = codewords_of(*codec, message);
    code.transmission.invert(word);
    print(to_text(word[0], none_erased[0]) + '\n');
  });
  return done;
}

}  // namespace

Command encode_command() {
  return {"encode", "Encode messages from standard input, one a line", "SPEC", 1, 1,
          {},       {"echo 1001011 | fecsim encode 'bch(15,7)'"},      encode};
}

}  // namespace fecsim::cli
