#include "fecsim/codecs/bounded/matrix_code.hpp"

#include <fmt/format.h>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/algebra/sparse_sum.hpp"
#include "fecsim/codecs/bounded/codeword_search.hpp"
#include "fecsim/codecs/bounded/coset_table.hpp"
#include "fecsim/codecs/linear/erasure_trials.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/codecs/linear/message_layout.hpp"
#include "fecsim/codecs/linear/syndrome_table.hpp"
#include "fecsim/codecs/linear/weight_distribution.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"
#include "fecsim/core/support/lazy.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

constexpr double cost_of_look_up = 64;

bool prefers_table(std::uint32_t n, std::uint32_t k, std::uint32_t q, std::uint32_t radius) {
  if (q > 2) return CosetTable::is_practical(n, k, q, radius);
  if (n > SyndromeTable::max_length ||
      n - k > (radius == 0 ? limb_bits : SyndromeTable::max_check_bits))
    return false;
  // A large table takes long to build, and then misses the cache.
  return radius == 0 || n - k <= 16 || cost_of_search(n, k, q, radius) > 1024;
}

CodeInfo describe_matrix_code(const StandardForm& form, std::uint32_t distance,
                              std::uint32_t radius) {
  const std::uint32_t corrects = std::min(radius, (distance - 1) / 2);
  CodeInfo code = form.field->size() == 2
                      ? bounded_distance_code(form.n(), form.k(), distance, corrects)
                      : bounded_distance_code(*form.field, form.n(), form.k(), distance, corrects);
  code.bounded_distance = radius == corrects;
  if (!code.bounded_distance) code.detects = corrects;
  code.systematic = form.is_systematic();
  if (code.systematic && form.information != all_positions(form.k()))
    code.message_positions = form.information;
  return code;
}

Words packed_rows(const FieldMatrix& bits) {
  Words rows(bits.rows(), bits.columns());
  for (std::size_t row = 0; row < bits.rows(); ++row) {
    for (std::size_t i = 0; i < bits.columns(); ++i) rows[row].add(i, bits[row][i]);
  }
  return rows;
}

/// Looks errors alone up, if there is a table, and otherwise searches.
class ErrorFinder final : public SparseDecoder {
 public:
  ErrorFinder(const CodeInfo& code, const StandardForm& form, const CosetTable* table)
      : table_(table), search_(form, code.corrects, code.fills) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    for (std::size_t index = 0; index < received.size(); ++index) {
      const SparseWord word = received[index];
      const bool has_erasures = std::ranges::count(word, 1, &SparseSymbol::erased) > 0;
      const bool is_found = table_ != nullptr && !has_erasures ? table_->find_leader(word, errors_)
                                                               : search_.find_errors(word, errors_);
      if (is_found) result.corrections.add(errors_);
      result.corrections.end_word();
      result.verdicts.statuses[index] = status_of(is_found, has_erasures ? 1 : errors_.size());
    }
  }

 private:
  const CosetTable* table_;
  CodewordSearch search_;
  std::vector<SparseSymbol> errors_;
};

/// Adds the message that the information of each decoded word stands for.
class Unmixer final : public SparseDecoder {
 public:
  Unmixer(const StandardForm& form, std::unique_ptr<SparseDecoder> decoder)
      : form_(form), decoder_(std::move(decoder)), decoded_(form.n()) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    decoder_->decode(received, result);
    for (std::size_t word = 0; word < received.size(); ++word) {
      decoded_.add(received[word]);
      decoded_.add(result.corrections[word]);
      message_.assign(form_.k(), 0);
      for (std::uint32_t i = 0; i < form_.k(); ++i)
        add_multiple(*form_.field, form_.unmixing[i], decoded_[form_.information[i]], message_);
      decoded_.take();
      for (std::uint32_t i = 0; i < form_.k(); ++i) {
        if (message_[i] != 0) result.messages.add({i, message_[i]});
      }
      result.messages.end_word();
    }
  }

 private:
  const StandardForm& form_;
  std::unique_ptr<SparseDecoder> decoder_;
  SparseSum decoded_;
  std::vector<Element> message_;
};

class MatrixCode final : public LinearCodec {
 public:
  MatrixCode(StandardForm form, std::uint32_t distance, std::uint32_t radius,
             std::vector<Fact> facts)
      : LinearCodec(describe_matrix_code(form, distance, radius)),
        form_(std::move(form)),
        radius_(radius),
        facts_(std::move(facts)),
        information_(form_.information, info().symbol_bits),
        checks_(form_.checks, info().symbol_bits) {}

  void encode(const Words& messages, Words& words) const override {
    const Words mixed =
        form_.is_systematic() ? Words() : times(messages, form_.mixing, *mixing_bits_);
    const Words& information = form_.is_systematic() ? messages : mixed;
    const Words checks = times(information, form_.parities, *parity_bits_);
    for (std::size_t i = 0; i < messages.size(); ++i) {
      information_.place(information[i], words[i]);
      checks_.place(checks[i], words[i]);
    }
  }

  std::unique_ptr<SparseDecoder> make_sparse_decoder() const override {
    const bool has_table = prefers_table(form_.n(), form_.k(), form_.field->size(), radius_);
    auto decoder =
        is_binary()
            ? with_erasure_trials(info(), has_table
                                              ? binary_table_->make_decoder()
                                              : make_binary_search(form_, *parity_bits_, radius_))
            : subtracting_errors(info(), std::make_unique<ErrorFinder>(
                                             info(), form_, has_table ? &*table_ : nullptr));
    if (form_.is_systematic()) return decoder;
    return std::make_unique<Unmixer>(form_, std::move(decoder));
  }

  std::vector<Fact> facts() const override { return facts_; }

 private:
  bool is_binary() const { return form_.field->size() == 2; }

  Words times(const Words& vectors, const FieldMatrix& matrix, const Words& bits) const {
    Words products(vectors.size(), matrix.columns(), info().symbol_bits);
    std::vector<Element> sum;
    for (std::size_t i = 0; i < vectors.size(); ++i) {
      if (is_binary()) {
        for_each_one(vectors[i], [&](std::uint32_t row) { add_word(bits[row], products[i]); });
        continue;
      }
      sum.assign(matrix.columns(), 0);
      for (std::size_t row = 0; row < matrix.rows(); ++row) {
        if (const Element factor = vectors[i][row]; factor != 0)
          add_multiple(*form_.field, matrix[row], factor, sum);
      }
      for (std::size_t j = 0; j < sum.size(); ++j) products[i].add(j, sum[j]);
    }
    return products;
  }

  SyndromeTable make_binary_table() const {
    return {packed_columns<Limb>(to_sparse(packed_rows(form_.check_rows())), form_.n()),
            form_.n() - form_.k(), radius_};
  }

  StandardForm form_;
  std::uint32_t radius_;
  std::vector<Fact> facts_;
  MessageLayout information_, checks_;
  Lazy<Words> parity_bits_{[this] { return is_binary() ? packed_rows(form_.parities) : Words(); }};
  Lazy<Words> mixing_bits_{[this] { return is_binary() ? packed_rows(form_.mixing) : Words(); }};
  Lazy<SyndromeTable> binary_table_{[this] { return make_binary_table(); }};
  Lazy<CosetTable> table_{[this] { return CosetTable(form_, radius_); }};
};

}  // namespace

double cost_of_decoding(std::uint32_t n, std::uint32_t k, std::uint32_t q, std::uint32_t radius) {
  return prefers_table(n, k, q, radius) ? cost_of_look_up : cost_of_search(n, k, q, radius);
}

std::shared_ptr<const Codec> make_matrix_code(StandardForm form, std::uint32_t distance,
                                              std::uint32_t radius, std::vector<Fact> facts) {
  return std::make_shared<MatrixCode>(std::move(form), distance, radius, std::move(facts));
}

std::shared_ptr<const Codec> take_matrix_code(Arguments& arguments, StandardForm form,
                                              std::optional<std::uint32_t> distance,
                                              std::vector<Fact> facts, std::uint32_t usual_radius) {
  if (form.k() == 0) throw InputError("it leaves no message symbols");
  if (!distance) distance = minimum_distance(form);
  const std::uint32_t q = form.field->size();
  const bool only_detects =
      (arguments.has("correct") ? arguments.size("correct") : usual_radius) == 0;
  const bool is_needed = uses_own_decoder(arguments);
  const std::string ways_out = q == 2 ? "decoder=osd takes larger codes, and correct=0 only detects"
                                      : "correct=0 only detects";
  if (!distance && is_needed && !only_detects) {
    throw InputError(fmt::format("a [{},{}] code is too large to find its distance; {}", form.n(),
                                 form.k(), ways_out));
  }
  const std::uint32_t radius =
      distance ? take_radius(arguments, (*distance - 1) / 2, usual_radius) : 0;
  if (is_needed && cost_of_decoding(form.n(), form.k(), q, radius) > max_cost_of_decoding) {
    throw InputError(
        fmt::format("a [{},{}] code is too large to correct {} errors by table or search; {}",
                    form.n(), form.k(), radius, ways_out));
  }
  return make_matrix_code(std::move(form), distance.value_or(1), radius, std::move(facts));
}

FieldPointer take_symbol_field(const Arguments& arguments) {
  return std::make_shared<const Field>(Field::of_size(arguments.size("q")));
}

}  // namespace fecsim
