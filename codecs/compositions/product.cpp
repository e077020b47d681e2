#include "fecsim/codecs/compositions/product.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fecsim/codecs/compositions/weak_patterns.hpp"
#include "fecsim/core/checkpoint.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/random.hpp"
#include "fecsim/core/words/word_arithmetic.hpp"

namespace fecsim {
namespace {

// The guarantees rest on the first iteration. A row with more hits than it survives is spoilt: it
// fails and reaches the columns as erased, or it passes on errors. So a column must survive any mix
// of the two, unless erasures alone never mislead the rows.
CodeInfo product_info(const CodeInfo& row, const CodeInfo& column) {
  const std::uint32_t corrects = hits_survived(row.corrects, column.survives_mix());
  const std::uint32_t fills =
      hits_survived(row.survives_erasures(), row.erasures.never_guesses ? column.survives_erasures()
                                                                        : column.survives_mix());
  const bool takes_erasures = row.takes_erasures || column.takes_erasures;
  CodeInfo frame{
      .n = row.n * column.n,
      .k = row.k * column.k,
      .symbol_bits = row.symbol_bits,
      .corrects = corrects,
      .detects = corrects,
      .fills = takes_erasures ? fills : 0,
      .distance = row.distance * column.distance,
      .codeword_independent = row.codeword_independent && column.codeword_independent,
      .takes_erasures = takes_erasures,
      .is_iterative = true,
      .systematic = row.systematic && column.systematic,
      .parts = column.k,
      .erasures = {hits_survived(row.survives_mix(), column.survives_mix()),
                   row.erasures.never_guesses && column.erasures.never_guesses},
      .alphabet = row.alphabet,
      .acceptance = {row.acceptance.passes_other_checks || column.acceptance.passes_other_checks}};
  for (std::uint32_t i = 0; frame.systematic && i < frame.k; ++i) {
    frame.message_positions.push_back(column.message_position(i / row.k) * row.n +
                                      row.message_position(i % row.k));
  }
  return frame;
}

Words transposed(const Words& lines) {
  Words across(lines[0].size(), lines.size(), lines[0].symbol_bits());
  for (std::uint32_t i = 0; i < lines.size(); ++i) {
    for (std::uint32_t j = 0; j < across.size(); ++j) across[j].add(i, lines[i][j]);
  }
  return across;
}

/// Encodes each word of `lines`, and gives the words that run across them.
Words encode_and_turn(const Codec& code, const Words& lines) {
  const CodeInfo& info = code.info();
  Words words(lines.size(), info.n, info.symbol_bits);
  code.encode(lines, words);
  return transposed(words);
}

class Product final : public Composition {
 public:
  Product(CodecPointer rows, CodecPointer columns, std::uint32_t iterations)
      : Composition(product_info(rows->info(), columns->info())),
        rows_(std::move(rows)),
        columns_(std::move(columns)),
        iterations_(iterations) {}

  void encode(const Words& messages, Words& frames) const override {
    const CodeInfo& row = rows_->info();
    Words pieces;
    for (std::size_t frame = 0; frame < messages.size(); ++frame) {
      pieces.reset(columns_->info().k, row.k, row.symbol_bits);
      for (std::size_t i = 0; i < pieces.size(); ++i) {
        add_bit_range(messages[frame], i * row.message_bits(), pieces[i], 0, row.message_bits());
      }
      const Words array = encode_and_turn(*columns_, encode_and_turn(*rows_, pieces));
      for (std::size_t i = 0; i < array.size(); ++i) {
        add_bit_range(array[i], 0, frames[frame], i * row.frame_bits(), row.frame_bits());
      }
    }
  }

  std::unique_ptr<FrameDecoder> make_frame_decoder() const override;

  // A rectangle, more or less: the rows are hit in the same places, or each in its own.
  std::vector<SparseSymbol> weak_pattern(WeakPatterns& patterns) const override {
    std::vector<SparseSymbol> pattern;
    std::vector<SparseSymbol> in_row = patterns.draw(*rows_);
    const std::size_t style = patterns.pick(4);
    if (style == 0) in_row = patterns.cut(in_row, rows_->info());
    for (const SparseSymbol row : patterns.draw(*columns_)) {
      if (style == 1) in_row = patterns.draw(*rows_);
      for (const SparseSymbol error : style == 0 ? in_row : patterns.cut(in_row, rows_->info()))
        pattern.push_back({row.position * rows_->info().n + error.position, error.value});
    }
    return pattern;
  }

 private:
  class Worker;

  CodecPointer rows_;
  CodecPointer columns_;
  std::uint32_t iterations_;
};

/// The rows or the columns of an array, with their decoder.
struct Lines {
  Lines(const Codec& codec, std::uint32_t num_lines, bool are_rows)
      : code(codec.info()), count(num_lines), is_rows(are_rows), decoder(codec), bins(num_lines) {}

  std::uint32_t cell(std::uint32_t line, std::uint32_t position) const {
    return is_rows ? line * code.n + position : position * count + line;
  }

  /// Decodes the lines of the array. The lines that failed across them count as erased, unless
  /// there are more than this code could fill in.
  const SparseDecoding& decode(SparseWord array,
                               std::span<const std::uint32_t> failed_across = {}) {
    if (!code.takes_erasures || failed_across.size() >= code.distance) failed_across = {};
    const std::uint32_t width = is_rows ? code.n : count;
    for (const SparseSymbol symbol : array) {
      const std::uint32_t row = symbol.position / width;
      const std::uint32_t column = symbol.position % width;
      bins.add(is_rows ? row : column, {is_rows ? column : row, symbol.value, symbol.erased});
    }
    words.clear();
    numbers.clear();
    bins.move_to(!failed_across.empty() || !decoder.can_skip_zeros(), words, numbers);
    if (failed_across.empty()) return decoder.decode(words);

    marked.clear();
    for (std::size_t i = 0; i < words.size(); ++i) {
      for (const std::uint32_t position : failed_across) doubts.add({position, 0, 1});
      doubts.add(words[i]);
      marked.add(doubts.take());
      marked.end_word();
    }
    return decoder.decode(marked);
  }

  const CodeInfo& code;
  std::uint32_t count;
  bool is_rows;
  ComponentDecoder decoder;
  WordBins bins;
  SparseSum doubts{code.n};
  SparseWords words, marked;
  std::vector<std::uint32_t> numbers;  // of the lines in `words`
  std::vector<std::uint32_t> failed;
};

class Product::Worker final : public FrameDecoder {
 public:
  explicit Worker(const Product& code)
      : code_(code),
        rows_(*code.rows_, code.columns_->info().n, true),
        columns_(*code.columns_, code.rows_->info().n, false),
        array_(code.info().n) {}

  void decode_frames(const SparseWords& received, std::span<const Llr> /*llrs*/,
                     SparseDecoding& result) override {
    result.verdicts.iterations.assign(received.size(), 0);
    for (std::uint32_t frame = 0; frame < received.size(); ++frame) {
      array_.add(received[frame]);
      result.verdicts.statuses[frame] = iterate(result.verdicts.iterations[frame]);
      if (result.verdicts.statuses[frame] == Status::failed)
        add_failed_rows(frame, result.verdicts);
      if (!code_.info().systematic) add_message(result.messages);
      array_.add(received[frame]);
      for (const SparseSymbol change : array_.take()) {
        if (change.value != 0) result.corrections.add({change.position, change.value});
      }
      result.corrections.end_word();
    }
  }

 private:
  /// Decodes the lines and mends the array. Gives the worst of their statuses.
  Status mend(Lines& lines, const Lines& across) {
    const SparseDecoding& decoding = lines.decode(array_.peek(), across.failed);
    lines.failed.clear();
    Status worst = Status::clean;
    for (std::size_t i = 0; i < lines.numbers.size(); ++i) {
      const std::uint32_t line = lines.numbers[i];
      const Status status = decoding.verdicts.statuses[i];
      worst = std::max(worst, status);
      if (status == Status::failed) {
        lines.failed.push_back(line);
        continue;
      }
      for (const SparseSymbol fix : decoding.corrections[i])
        array_.add({lines.cell(line, fix.position), fix.value});
      for (const SparseSymbol symbol : lines.words[i])
        array_.clear_erasure(lines.cell(line, symbol.position));
    }
    return worst;
  }

  // Sound columns are not enough for success, as mending them may have spoilt a row.
  Status iterate(std::uint32_t& rounds) {
    columns_.failed.clear();
    for (std::uint32_t round = 0; round < code_.iterations_; ++round) {
      const Status in_rows = mend(rows_, columns_);
      const Status in_columns = mend(columns_, rows_);
      checkpoint(16 * (rows_.words.symbols().size() + columns_.words.symbols().size()));
      const Status worst = std::max(in_rows, in_columns);
      if (worst == Status::clean && round == 0) return Status::clean;
      ++rounds;
      if (in_columns != Status::failed && find_unsound_rows().empty()) return Status::corrected;
    }
    return Status::failed;
  }

  const std::vector<std::uint32_t>& find_unsound_rows() {
    const std::vector<Status>& statuses = rows_.decode(array_.peek()).verdicts.statuses;
    rows_.failed.clear();
    for (std::size_t i = 0; i < statuses.size(); ++i) {
      if (statuses[i] != Status::clean) rows_.failed.push_back(rows_.numbers[i]);
    }
    return rows_.failed;
  }

  /// The message rows that are no codewords; or all of them, if only the columns show the fault.
  void add_failed_rows(std::uint32_t frame, Verdicts& verdicts) {
    const std::vector<std::uint32_t>& unsound = find_unsound_rows();
    const CodeInfo& column = columns_.code;
    for (std::uint32_t part = 0; part < column.k; ++part) {
      if (unsound.empty() || !column.systematic ||
          std::find(unsound.begin(), unsound.end(), column.message_position(part)) !=
              unsound.end()) {
        verdicts.failed_parts.push_back({frame, part});
      }
    }
  }

  /// Undoes the two encoders in turn, by asking their decoders.
  void add_message(SparseWords& messages) {
    columns_.decode(array_.peek());
    std::vector<SparseSymbol> message_rows;
    for (std::size_t i = 0; i < columns_.numbers.size(); ++i) {
      for (const SparseSymbol symbol : columns_.decoder.message(i)) {
        message_rows.push_back(
            {columns_.cell(columns_.numbers[i], symbol.position), symbol.value, symbol.erased});
      }
    }
    rows_.decode(message_rows);
    for (std::size_t i = 0; i < rows_.numbers.size(); ++i) {
      for (const SparseSymbol symbol : rows_.decoder.message(i)) {
        if (symbol.value == 0 || rows_.numbers[i] >= columns_.code.k) continue;
        messages.add({rows_.numbers[i] * rows_.code.k + symbol.position, symbol.value});
      }
    }
    messages.end_word();
  }

  const Product& code_;
  Lines rows_;
  Lines columns_;
  SparseSum array_;
};

std::unique_ptr<Composition::FrameDecoder> Product::make_frame_decoder() const {
  return std::make_unique<Worker>(*this);
}

// The rows of checks are codewords only if the two encoders commute.
void require_commuting(const Codec& rows, const Codec& columns) {
  const unsigned symbol_bits = rows.info().symbol_bits;
  Random random(1);
  const int trials = rows.info().message_bits() * columns.info().k < 1000 ? 32 : 1;
  for (int trial = 0; trial < trials; ++trial) {
    const Words by_row =
        random_words(random, columns.info().k, rows.info().k, symbol_bits, rows.info().alphabet);
    if (transposed(encode_and_turn(columns, encode_and_turn(rows, by_row))) !=
        encode_and_turn(rows, encode_and_turn(columns, transposed(by_row)))) {
      throw InputError(
          "the rows of checks would not be codewords; both codes must be linear over the same "
          "field (see poly)");
    }
  }
}

}  // namespace

CodecPointer multiply_codes(CodecPointer rows, CodecPointer columns, std::uint32_t iterations) {
  require_one_alphabet(rows->info(), columns->info());
  const unsigned row_bits = rows->info().symbol_bits;
  const unsigned column_bits = columns->info().symbol_bits;
  if (row_bits != column_bits) {
    throw InputError(
        fmt::format("the rows have symbols of {} bits and the columns of {}; give both the same, "
                    "as with m={} for rs",
                    row_bits, column_bits, std::max(row_bits, column_bits)));
  }
  require_frame_fits(1.0 * rows->info().frame_bits() * columns->info().n);
  require_commuting(*rows, *columns);
  return std::make_shared<Product>(std::move(rows), std::move(columns), iterations);
}

}  // namespace fecsim
