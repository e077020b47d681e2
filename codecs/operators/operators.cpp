#include <fmt/format.h>

#include <algorithm>

#include "fecsim/codecs/bounded/matrix_code.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/linear/weight_distribution.hpp"
#include "fecsim/codecs/operators/bit_image.hpp"
#include "fecsim/codecs/operators/derived_decoding.hpp"
#include "fecsim/codecs/operators/plotkin.hpp"
#include "fecsim/codecs/operators/position_list.hpp"
#include "fecsim/codecs/operators/selection.hpp"
#include "fecsim/codecs/operators/within_radius.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"
#include "fecsim/core/words/dense_decoding.hpp"
#include "fecsim/core/words/encoding.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t max_nonbinary_simplex = 4096;

FieldPointer require_linear(const NamedCodec& part) {
  FieldPointer field = find_linear_field(*part.codec);
  if (!field) throw InputError(part.spec + " is not a linear code over a field");
  return field;
}

bool is_held_back(const CodeInfo& code) {
  return code.bounded_distance && code.corrects < (code.distance - 1) / 2;
}

/// For a part whose result will be decoded bounded-distance.
void note_lost_decoder(const Arguments& arguments, const NamedCodec& part) {
  const CodeInfo& code = part.codec->info();
  if ((code.bounded_distance && !code.takes_llrs) || arguments.text("decoder") != "hard") return;
  arguments.note(fmt::format(
      "{} is decoded bounded-distance here, from hard decisions, and not as on its own{}",
      part.spec,
      code.symbol_bits == 1 ? "; the result takes decoder=ml, chase or osd itself" : ""));
}

StandardForm require_form(const NamedCodec& part, const FieldPointer& field) {
  std::optional<StandardForm> form = standard_form_of(*part.codec, field);
  if (!form) throw InputError(part.spec + " is too large for the matrices that this needs");
  return std::move(*form);
}

/// A decoder that promises little may still recover many positions, so this tries it.
void require_recovery(const Codec& codec) {
  const CodeInfo& code = codec.info();
  Random random(1);
  const std::size_t count = std::clamp((1U << 16) / code.frame_bits(), 2U, 64U);
  const Words words = codewords_of(codec, random_messages(random, count, code));
  DenseDecoding decoding(codec);
  const WordBatch& batch = decoding.decode(words, {}, {});
  if (batch.words != words || std::ranges::count(batch.verdicts.statuses, Status::failed) > 0) {
    throw InputError(
        "even without noise, the code's decoder cannot recover these positions; puncture fewer or "
        "others, or use decoder=osd");
  }
}

/// A soft decoder stays as it is, unless a radius is asked for. So does that of a code that is not
/// linear, which has no field.
CodecPointer take_selection(Arguments& arguments, const Selection& selection,
                            const FieldPointer& field) {
  const CodecPointer written = arguments.codec("code").codec;
  const CodeInfo& info = written->info();
  CodecPointer code;
  if (!field && arguments.has("correct")) throw InputError("correct needs a linear code");
  if (field &&
      (!info.takes_llrs || selection.sources.size() > info.n || arguments.has("correct"))) {
    note_lost_decoder(arguments, arguments.codec("code"));
    CodecPointer part = written;
    if (info.symbol_bits == 1 && !selection.punctured.empty() && !info.erasures.trades_for_errors)
      part = within_radius(written, implied_distance(info), info.corrects);
    code = take_derived_decoder(
        arguments, select_positions(part, selection), field,
        {can_fill(part->info(), selection.punctured.size()), is_held_back(info)});
  } else {
    code = select_positions(written, selection);
    if (uses_own_decoder(arguments) && !can_fill(info, selection.punctured.size()))
      require_recovery(*code);
  }
  return with_selected_inversions(std::move(code), info, selection);
}

/// Sorted, and fewer than all.
std::vector<std::uint32_t> take_dropped_positions(Arguments& arguments) {
  const std::uint32_t n = arguments.codec("code").codec->info().n;
  std::vector<std::uint32_t> positions = parse_positions(arguments.text("positions"), n);
  if (positions.size() == n) throw InputError("it leaves no position");
  std::ranges::sort(positions);
  arguments.set("positions", to_position_list(positions));
  return positions;
}

std::size_t count_message_positions(const CodeInfo& code,
                                    const std::vector<std::uint32_t>& sorted) {
  std::size_t count = 0;
  for (std::uint32_t i = 0; code.systematic && i < code.k; ++i)
    count += std::ranges::binary_search(sorted, code.message_position(i)) ? 1 : 0;
  return count;
}

/// The code whose checks are those of the part, without the other columns: its words that are zero
/// there.
StandardForm words_within(const NamedCodec& part, const FieldPointer& field,
                          const std::vector<std::uint32_t>& kept) {
  const CodeInfo& code = part.codec->info();
  require_reducible(code.n - code.k, kept.size(), field->size());
  return StandardForm::orthogonal_to(field, require_form(part, field).check_columns(kept));
}

CodecPointer make_extend(Arguments& arguments) {
  const NamedCodec& part = arguments.codec("code");
  require_frame_fits(1.0 * part.codec->info().frame_bits() + part.codec->info().symbol_bits);
  Selection selection{all_positions(part.codec->info().n)};
  selection.sources.push_back(Selection::negated_sum);
  return take_selection(arguments, selection, require_linear(part));
}

CodecPointer make_puncture(Arguments& arguments) {
  const NamedCodec& part = arguments.codec("code");
  const CodeInfo& code = part.codec->info();
  const FieldPointer field = require_linear(part);
  Selection selection{.punctured = take_dropped_positions(arguments)};
  selection.sources = other_positions(selection.punctured, code.n);
  const bool surely_keeps_k =
      selection.punctured.size() < implied_distance(code) ||
      (code.systematic && count_message_positions(code, selection.punctured) == 0);
  if (!surely_keeps_k && words_within(part, field, selection.punctured).k() > 0)
    throw InputError(
        "a codeword lies within these positions, so k would fall; puncture fewer or others");
  return take_selection(arguments, selection, field);
}

CodecPointer make_shorten(Arguments& arguments) {
  const NamedCodec& part = arguments.codec("code");
  const CodeInfo& code = part.codec->info();
  const FieldPointer field = require_linear(part);
  Selection selection{.zeroed = take_dropped_positions(arguments)};
  selection.sources = other_positions(selection.zeroed, code.n);
  // Dropping symbols from a message that comes first leaves G in reduced row echelon form.
  const bool drops_message =
      count_message_positions(code, selection.zeroed) == selection.zeroed.size();
  const bool is_first =
      code.message_positions.empty() || code.message_positions == all_positions(code.k);
  std::size_t k = code.k - selection.zeroed.size();
  if (!drops_message || (!is_first && can_be_reduced(code.n, code.n, field->size()))) {
    StandardForm form = words_within(part, field, selection.sources);
    if ((k = form.k()) > 0) selection.encoder = make_matrix_code(std::move(form), 1, 0);
  }
  if (k == 0) throw InputError("only the zero word is 0 at all these positions");
  return take_selection(arguments, selection, field);
}

CodecPointer make_permute(Arguments& arguments) {
  const NamedCodec& part = arguments.codec("code");
  const std::uint32_t n = part.codec->info().n;
  const Selection selection{parse_positions(arguments.text("positions"), n)};
  if (selection.sources.size() != n)
    throw InputError(
        fmt::format("it names {} positions, and needs all {}", selection.sources.size(), n));
  arguments.set("positions", to_position_list(selection.sources));
  return take_selection(arguments, selection, find_linear_field(*part.codec));
}

CodecPointer take_dual(Arguments& arguments, const NamedCodec& part,
                       std::optional<std::uint32_t> distance = {}) {
  const CodeInfo& code = part.codec->info();
  const FieldPointer field = require_linear(part);
  const std::uint32_t checks = code.n - code.k;
  require_reducible(std::min(code.k, checks), code.n, field->size());
  const StandardForm form = require_form(part, field);
  if (code.distance == checks + 1) distance = code.k + 1;  // MDS, like its dual
  return take_matrix_code(arguments,
                          code.k < checks ? StandardForm::orthogonal_to(field, form.basis())
                                          : StandardForm::spanned_by(field, form.check_rows()),
                          distance);
}

CodecPointer make_simplex(Arguments& arguments) {
  const std::uint32_t m = arguments.size("m");
  const std::uint32_t q = Field::of_size(arguments.size("q")).size();
  std::uint64_t weight = 1;
  std::uint64_t n = 1;
  for (std::uint32_t checks = 2; checks <= m; ++checks) {
    n += weight *= q;
    if (q > 2 && n > max_nonbinary_simplex)
      throw InputError(
          fmt::format("with q above 2, the length (q^m - 1) / (q - 1) can be at most {}",
                      max_nonbinary_simplex));
  }
  return take_dual(arguments, arguments.make_part(fmt::format("hamming({},{}, q={})", n, n - m, q)),
                   weight);
}

/// The field of a and b, which must be alike in that and in their length.
FieldPointer require_like_pair(const Arguments& arguments) {
  const NamedCodec& a = arguments.codec("a");
  const NamedCodec& b = arguments.codec("b");
  FieldPointer field = require_linear(a);
  if (require_linear(b)->size() != field->size() || a.codec->info().n != b.codec->info().n)
    throw InputError("the two codes need the same length and the same q");
  for (const NamedCodec* part : {&a, &b}) note_lost_decoder(arguments, *part);
  return field;
}

CodecPointer make_plotkin(Arguments& arguments) {
  require_like_pair(arguments);
  CodecPointer sum = plotkin_sum(arguments.codec("a").codec, arguments.codec("b").codec);
  const FieldPointer field = find_linear_field(*sum);
  if (!field) throw InputError("both codes must be linear over the same field (see poly)");
  const bool holds_back = is_held_back(arguments.codec("a").codec->info()) ||
                          is_held_back(arguments.codec("b").codec->info());
  return take_derived_decoder(arguments, std::move(sum), field, {.is_held_back = holds_back});
}

CodecPointer make_turyn(Arguments& arguments) {
  const FieldPointer field = require_like_pair(arguments);
  if (field->size() != 2) throw InputError("it takes binary codes");
  const Codec& a = *arguments.codec("a").codec;
  const Codec& b = *arguments.codec("b").codec;
  const std::size_t n = a.info().n;
  const std::size_t k = 2 * a.info().k + b.info().k;
  require_reducible(k, 3 * n, 2);
  const FieldMatrix u = generator_over_field(a).value();
  const FieldMatrix v = generator_over_field(b).value();
  FieldMatrix rows(k, 3 * n);
  std::size_t next = 0;
  const auto add_rows = [&](const FieldMatrix& part, std::initializer_list<std::size_t> thirds) {
    for (std::size_t row = 0; row < part.rows(); ++row, ++next) {
      for (const std::size_t third : thirds) std::ranges::copy(part[row], &rows[next][third * n]);
    }
  };
  add_rows(u, {0, 2});
  add_rows(u, {1, 2});
  add_rows(v, {0, 1, 2});
  std::optional<StandardForm> form = StandardForm::from_generator(field, rows);
  if (!form) throw InputError("two messages would share a codeword");
  return take_matrix_code(arguments, std::move(*form));
}

CodecPointer make_bits(Arguments& arguments) {
  const NamedCodec& part = arguments.codec("code");
  if (!part.codec->info().alphabet.is_bits())
    throw InputError(fmt::format("the symbols of {} have {} values, which are no whole bits",
                                 part.spec, part.codec->info().symbol_values()));
  CodecPointer image = bit_image(part.codec);
  if (arguments.text("decoder") != "hard") require_linear({image, part.spec, ""});
  return image;
}

}  // namespace

void register_operators(Registry& registry) {
  const Parameter code = Parameter::codec("code", "a linear block code");
  const Parameter positions =
      Parameter::text("positions", "from 0, as in \"0 5 7\" or \"0-99\"").unnamed();
  const Parameter radius = radius_parameter();
  add_binary_code(registry,
                  {"extend",
                   "appends minus the sum",
                   {code, radius},
                   {"extend(golay(11,6))", "extend(bch(63,30))", "extend(rs(26,14, q=27))"}},
                  make_extend);
  add_binary_code(
      registry,
      {"puncture",
       "drops positions",
       {code, positions, radius},
       {"puncture(golay(24,12), \"3\")", "puncture(rs(31,19), \"0 29 30\")",
        "puncture(reed-muller(3,7), \"5 6\")", "puncture(conv(\"7 5\", 20), \"4 21\")"}},
      make_puncture);
  add_binary_code(registry,
                  {"shorten",
                   "drops positions that are 0; it keeps only those words",
                   {code, positions, radius},
                   {"shorten(golay(23,12), \"0 1\")", "shorten(bch(127,71), \"3 126\")",
                    "shorten(hamming(15,11, decoder=ml), \"0-7\")"}},
                  make_shorten);
  add_binary_code(
      registry,
      {"dual",
       "generated by the checks",
       {code, radius},
       {"dual(golay(23,12))", "dual(rs(7,4, poly=0xD))"}},
      [](Arguments& arguments) { return take_dual(arguments, arguments.codec("code")); });
  add_binary_code(registry,
                  {"permute",
                   "reorders positions; output j is input positions[j]",
                   {code, positions, radius},
                   {"permute(qr-format, \"14 0-13\")", "permute(luhn(4), \"3 1 0 2\")"}},
                  make_permute);
  const std::vector<Parameter> pair{Parameter::codec("a", "the code of u"),
                                    Parameter::codec("b", "the code of v, of the same length"),
                                    radius};
  add_binary_code(registry,
                  {"plotkin",
                   "the words (u, u+v)",
                   pair,
                   {"plotkin(secded(8,4), repetition(8))", "plotkin(bch(63,45), bch(63,30))",
                    "plotkin(rs(24,19, q=25), rs(24,13, q=25))"}},
                  make_plotkin);
  add_binary_code(registry,
                  {"turyn",
                   "the words (u+v, u'+v, u+u'+v); binary",
                   pair,
                   {"turyn(secded(8,4), permute(secded(8,4), \"6 5 4 3 2 1 0 7\"))"}},
                  make_turyn);
  add_binary_code(registry,
                  {"bits",
                   "each symbol as its bits; decoded as before",
                   {Parameter::codec("code", "a code over GF(2^m)")},
                   {"bits(rs(7,3))", "bits(interleave(grs(8,4), 2))"}},
                  make_bits);
}

void register_simplex(Registry& registry) {
  add_binary_code(registry,
                  {"simplex",
                   "the dual of a Hamming code; all words but zero weigh q^(m-1)",
                   {Parameter::integer("m", 2, max_field_degree, "message symbols"),
                    alphabet_parameter(), radius_parameter()},
                   {"simplex(3)", "simplex(7)", "simplex(3, q=4)"}},
                  make_simplex);
}

}  // namespace fecsim
