#include <fmt/format.h>

#include "fecsim/codecs/ldpc/framed_codec.hpp"
#include "fecsim/codecs/ldpc/ldpc_codec.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

std::vector<std::string> alist_orders() {
  return {"auto", "columns-first", "rows-first"};
}

std::shared_ptr<const Codec> make_from_matrix(Arguments& arguments, AlistOrder order) {
  const bool wants_blocks = arguments.text("schedule") == "blocks";
  const LdpcSettings settings =
      wants_blocks ? read_dvb_settings(arguments) : read_ldpc_settings(arguments);
  const MatrixArgument matrix = MatrixArgument::from_file(arguments, "file", order);
  const auto code = read_sparse_code(matrix);
  code->remarks.pass_on(arguments, "file");
  const bool has_punctured = code->graph.num_sent < code->graph.columns.size();
  if (!has_punctured) arguments.set("message", std::string("sent"));
  if (wants_blocks) {
    const auto frame = [&] {
      std::optional<Framing> blocks =
          has_punctured ? std::nullopt : in_dvb_blocks(framing_of(matrix.parse()));
      if (!blocks)
        throw InputError(
            "schedule=blocks is for DVB's matrices; layered finds the blocks of a quasi-cyclic "
            "one");
      return std::move(*blocks);
    };
    return make_framed_ldpc({FramedCode::cached("blocks " + matrix.key(), frame), settings},
                            arguments);
  }
  if (has_punctured) require_decoder_of_unsent_bits(settings);
  if (arguments.text("message") == "first") {
    return make_framed_ldpc(
        {FramedCode::cached(matrix.key(), [&] { return framing_of(matrix.parse()); }), settings},
        arguments);
  }
  return with_soft_decoder(make_matrix_ldpc(code, settings), arguments);
}

// `order` is that of an alist file, and as a number that of decoder=osd, as in every other code.
std::shared_ptr<const Codec> make_from_file(Arguments& arguments) {
  const std::string written = arguments.text("order");
  const std::size_t digits = written.find_last_not_of("0123456789") + 1;
  const std::string name(trim(std::string_view(written).substr(0, digits)));
  const auto order = name.empty() ? 0 : find_name(name, alist_orders());
  if (!order || written.size() > digits + 4) {
    throw InputError(fmt::format("order is a number for decoder=osd, or a name, not '{}'; {}",
                                 abbreviate(written), suggest(name, alist_orders())));
  }
  arguments.omit("order");
  if (digits < written.size())
    arguments.set("order", std::int64_t{std::stoi(written.substr(digits))});
  auto code = make_from_matrix(arguments, static_cast<AlistOrder>(*order));
  std::vector<std::string> words;
  if (*order != 0) words.push_back(alist_orders()[*order]);
  if (arguments.has("order")) words.push_back(std::to_string(arguments.integer("order")));
  if (!words.empty()) arguments.set("order", join(words, " "));
  return code;
}

}  // namespace

void register_ldpc(Registry& registry) {
  std::vector<Parameter> last = matrix_size_parameters();
  last.push_back(
      Parameter::choice("message", {"sent", "first"},
                        "the first bits that are sent, or the first columns, punctured or not"));
  const std::vector<Parameter> parameters = with_ldpc_decoders(
      {Parameter::text("file", "the parity-check matrix").unnamed(),
       Parameter::word("order",
                       "of an alist file: columns-first, rows-first, or auto for the longer side; "
                       "of osd: a number; or both, as in \"rows-first 3\"")
           .or_else("auto")},
      LdpcDefault::min_sum, last);
  registry.add_codec({"ldpc", "any LDPC code, from a matrix file", parameters}, make_from_file);
  registry.add_codec(
      {"reg-ldpc",
       "recursive and regular; without 4-cycles, and of distance wc + 1",
       with_ldpc_decoders({Parameter::integer("wc", 1, 1000, "ones in each column of H"),
                           Parameter::integer("wr", 2, 10'000, "ones in each row of H")},
                          LdpcDefault::automatic),
       {"reg-ldpc(wc=4, wr=5)", "reg-ldpc(wc=3, wr=4)", "reg-ldpc(3, 5, decoder=sum-product)",
        "reg-ldpc(3, 4, decoder=min-sum, schedule=flooding, precision=int8, offset=0.5)"}},
      [](Arguments& arguments) {
        return with_soft_decoder(make_regular_ldpc(arguments.size("wc"), arguments.size("wr"),
                                                   read_ldpc_settings(arguments)),
                                 arguments);
      });
}

}  // namespace fecsim
