#include <fmt/format.h>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/bounded/coset_table.hpp"
#include "fecsim/codecs/bounded/matrix_code.hpp"
#include "fecsim/codecs/general_linear/linear_code.hpp"
#include "fecsim/codecs/general_linear/symbol_rows.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/linear/weight_distribution.hpp"
#include "fecsim/codecs/matrices/matrix_argument.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"
#include "fecsim/core/support/content_cache.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t max_linear_side = 4096;

LinearForms to_forms(const MatrixFile& file, bool is_generator) {
  if (file.num_punctured != 0)
    throw InputError("for a matrix with punctured columns, use ldpc(FILE)");
  if (std::max<std::size_t>(file.num_rows, file.columns.size()) > max_linear_side)
    throw InputError(
        fmt::format("the limit is {} rows and columns; ldpc(FILE) takes larger sparse matrices",
                    max_linear_side));
  Words rows = to_dense(transpose(file.columns, file.num_rows), file.columns.size());
  return is_generator ? LinearForms::from_generator(std::move(rows))
                      : LinearForms::from_checks(rows);
}

/// All that follows from a matrix, whatever the decoder.
struct AnalysedMatrix {
  AnalysedMatrix(const MatrixFile& file, bool is_generator)
      : remarks(file), forms(to_forms(file, is_generator)) {}

  std::size_t bytes() const {
    return 2 * forms.generator[0].size() * forms.generator[0].size() / 8;
  }

  MatrixRemarks remarks;
  LinearForms forms;
  std::uint32_t distance = minimum_distance(LinearCode(forms, 1, 0)).value_or(1);
};

std::shared_ptr<const Codec> make_nonbinary_linear(Arguments& arguments, const std::string& name) {
  refuse_beside_q(arguments, {"z", "n"});
  const FieldPointer field = take_symbol_field(arguments);
  FieldMatrix rows = take_symbol_rows(arguments, name, *field);
  require_reducible(rows.rows(), rows.columns(), field->size());
  std::optional<StandardForm> form = name == "check"
                                         ? StandardForm::orthogonal_to(field, std::move(rows))
                                         : StandardForm::from_generator(field, rows);
  if (!form)
    throw InputError(
        "the rows of the generator are dependent, so some messages would share a codeword");
  require_message_bits(form->k());
  const std::optional<std::uint32_t> distance = minimum_distance(*form);
  if (distance && arguments.has("correct") && arguments.size("correct") > (*distance - 1) / 2) {
    const std::uint32_t radius =
        std::min<std::uint32_t>(arguments.size("correct"), form->checks.size());
    if (!CosetTable::is_practical(form->n(), form->k(), field->size(), radius))
      throw InputError(fmt::format(
          "the table of coset leaders would be too large; correct can be at most t = {}",
          (*distance - 1) / 2));
    return make_matrix_code(std::move(*form), *distance, radius);
  }
  return take_matrix_code(arguments, std::move(*form), distance);
}

std::shared_ptr<const Codec> make_linear(Arguments& arguments) {
  const bool by_generator = arguments.has("generator");
  if (by_generator == arguments.has("check")) throw InputError("give either generator or check");
  const std::string name = by_generator ? "generator" : "check";
  if (arguments.size("q") > 2) return make_nonbinary_linear(arguments, name);
  const auto matrix = MatrixArgument::from_rows_or_file(arguments, name);
  static ContentCache<AnalysedMatrix> cache;
  const auto code =
      cache.get(name + matrix.key(), [&] { return AnalysedMatrix(matrix.parse(), by_generator); });
  code->remarks.pass_on(arguments, name);
  const LinearForms& forms = code->forms;
  const std::uint32_t check_bits = forms.checks.size();
  // No coset leader is heavier than n - k.
  const std::uint32_t radius =
      std::min<std::uint32_t>(arguments.take_integer_or("correct", check_bits), check_bits);
  const bool needs_table = uses_own_decoder(arguments);
  if (needs_table) SyndromeTable::require_fits(check_bits, radius);
  return std::make_shared<LinearCode>(forms, code->distance, needs_table ? radius : 0);
}

}  // namespace

void register_general_linear(Registry& registry) {
  std::vector<Parameter> last = matrix_size_parameters();
  last.push_back(alphabet_parameter());
  add_binary_code(
      registry,
      {"linear",
       "any code, from G or H; decoded by coset leaders",
       {Parameter::text("generator", "G: rows as in \"10110 01011\", or a matrix file").optional(),
        Parameter::text("check", "H, in place of G").optional(),
        Parameter::integer(
            "correct", 0, max_linear_side,
            "the heaviest leader to use; by default any, or (d - 1) / 2 for q above 2")
            .optional()},
       {"linear(generator=\"10110 01011\")",
        "linear(check=\"1101100 1011010 0111001 0110110\", correct=0)",
        "linear(generator=\"11111111 00001111 00110011 01010101\", correct=1)",
        "linear(generator=\"1101000 0110100 0011010 0001101\", decoder=ml)",
        "linear(generator=\"1120 2212\", q=3)", "linear(check=\"11110 01231\", q=4, correct=2)"}},
      make_linear, last);
}

}  // namespace fecsim
