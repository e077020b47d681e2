#include "fecsim/codecs/compositions/turbo_product.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/compositions/product.hpp"
#include "fecsim/codecs/linear/word_forms.hpp"
#include "fecsim/codecs/soft/soft_chase.hpp"
#include "fecsim/codecs/soft/soft_variant.hpp"
#include "fecsim/core/checkpoint.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

/// The rows or the columns of the array.
struct SoftLines {
  SoftLines(const SyndromeFixes& line_code, std::uint32_t test_bits, std::size_t num_lines)
      : code(line_code),
        chase(line_code, test_bits),
        size(line_code.codec().info().n),
        syndromes(num_lines) {}

  const SyndromeFixes& code;
  SoftChase chase;
  std::size_t size;
  std::vector<std::uint64_t> syndromes;  // of the hard decisions
  std::vector<float> channel;            // the sizes of the LLRs, line after line
};

/// It works on the errors in the hard decisions, so that a tie favours no codeword.
class PyndiahDecoder final : public Decoder {
 public:
  PyndiahDecoder(const CodeInfo& code, const SyndromeFixes& rows, const SyndromeFixes& columns,
                 PyndiahSettings settings)
      : code_(code),
        settings_(settings),
        rows_(rows, settings.test_bits, columns.codec().info().n),
        columns_(columns, settings.test_bits, rows.codec().info().n),
        inputs_(code.n),
        outputs_(code.n) {
    rows_.channel.resize(code.n);
    columns_.channel.resize(code.n);
  }

  void decode(WordBatch& batch) override {
    const std::span<const Llr> llrs = llrs_of(batch, 1, storage_);
    batch.verdicts.iterations.resize(batch.words.size());
    for (std::size_t frame = 0; frame < batch.words.size(); ++frame) {
      receive(batch.words[frame], llrs.subspan(frame * code_.n, code_.n));
      bool is_codeword = false;
      std::uint32_t halves = 0;
      while (halves < 2 * settings_.iterations && !(is_codeword && may_stop())) {
        if (halves > 0) pass_on(halves % 2 == 0 ? columns_ : rows_);
        is_codeword =
            halves++ % 2 == 0 ? decode_lines(columns_, rows_) : decode_lines(rows_, columns_);
      }
      batch.verdicts.iterations[frame] = (halves + 1) / 2;
      deliver(halves % 2 == 0, is_codeword, batch, frame);
    }
  }

 private:
  void receive(ConstWord received, std::span<const Llr> llrs) {
    for (std::size_t row = 0, bit = 0; row < columns_.size; ++row) {
      for (std::size_t column = 0; column < rows_.size; ++column, ++bit)
        rows_.channel[bit] = columns_.channel[column * columns_.size + row] =
            std::abs(llrs[bit].value);
    }
    inputs_ = columns_.channel;
    std::ranges::fill(rows_.syndromes, 0);
    std::ranges::fill(columns_.syndromes, 0);
    const auto width = static_cast<std::uint32_t>(rows_.size);
    for_each_one(received, [&](std::uint32_t bit) {
      rows_.syndromes[bit / width] ^= rows_.code.syndromes()[bit % width];
      columns_.syndromes[bit % width] ^= columns_.code.syndromes()[bit / width];
    });
  }

  /// A codeword with a weak bit has a near rival, which later passes often prefer. Stopping at such
  /// words would raise the error floor by an eighth.
  bool may_stop() const {
    if (!settings_.stops_early) return false;
    const double sum = std::accumulate(rows_.channel.begin(), rows_.channel.end(), 0.0);
    const auto firm = static_cast<float>(sum / code_.n / 2);
    return std::ranges::all_of(outputs_, [&](float llr) { return std::abs(llr) >= firm; });
  }

  /// Gives whether the decisions are a codeword.
  bool decode_lines(SoftLines& lines, const SoftLines& across) {
    bool has_candidates = true;
    for (std::size_t line = 0, size = lines.size; line < across.size; ++line) {
      has_candidates &=
          lines.chase.decode(&inputs_[line * size], lines.syndromes[line], &outputs_[line * size]);
      checkpoint(size + (std::uint64_t{16} << settings_.test_bits));
    }
    const std::uint64_t* columns = across.code.syndromes().data();
    for (std::size_t bit = 0, size = lines.size; has_candidates && bit < size; ++bit) {
      std::uint64_t unmet = across.syndromes[bit];
      for (std::size_t line = 0; line < across.size; ++line)
        unmet ^= columns[line] &
                 -std::uint64_t{std::bit_cast<std::uint32_t>(outputs_[line * size + bit]) >> 31};
      if (unmet != 0) return false;
    }
    return has_candidates;
  }

  /// Makes the inputs of these lines from the extrinsic LLRs of those across them.
  void pass_on(const SoftLines& lines) {
    constexpr float largest = 1e30F;  // they grow with every pass
    for (std::size_t i = 0; i < outputs_.size(); ++i)
      outputs_[i] = std::min(std::max((outputs_[i] - inputs_[i]) / 2, -largest), largest);
    for (std::size_t line = 0, count = lines.syndromes.size(), at = 0; line < count; ++line) {
      for (std::size_t bit = 0; bit < lines.size; ++bit, ++at)
        inputs_[at] = lines.channel[at] + outputs_[bit * count + line];
    }
  }

  void deliver(bool is_by_rows, bool is_codeword, WordBatch& batch, std::size_t frame) {
    const auto width = static_cast<std::uint32_t>(rows_.size);
    const auto output_at = [&](std::uint32_t bit) {
      return outputs_[is_by_rows ? bit : bit % width * columns_.size + bit / width];
    };
    word_.reset(1, code_.n);
    add_word(batch.words[frame], word_[0]);
    const std::size_t length = is_by_rows ? rows_.size : columns_.size;
    for (std::size_t at = 0; at < code_.n; ++at) {
      if (std::signbit(outputs_[at]))
        word_[0].add(is_by_rows ? at : at % length * width + at / length, 1);
    }
    for (std::uint32_t i = 0; i < code_.k && !batch.message_llrs.empty(); ++i) {
      const std::uint32_t bit = code_.message_position(i);
      const float size = std::min(std::abs(output_at(bit)), Llr::certain);
      batch.message_llrs[frame * code_.k + i] = {word_[0][bit] != 0 ? -size : size};
    }
    accept_codeword(word_[0], batch, frame);
    if (!is_codeword) batch.verdicts.statuses[frame] = Status::failed;
    if (!code_.systematic) read_message(batch.messages[frame]);
  }

  /// Undoes the two encoders in turn.
  void read_message(Word message) const {
    const CodeInfo& row = rows_.code.codec().info();
    const CodeInfo& column = columns_.code.codec().info();
    Words message_rows(column.k, row.n);
    for (std::uint32_t place = 0; place < row.n; ++place) {
      Words line(1, column.n);
      for (std::uint32_t i = 0; i < column.n; ++i) line[0].add(i, word_[0][i * row.n + place]);
      Words part(1, column.k);
      columns_.code.basis().add_message(line[0], part[0]);
      for_each_one(part[0], [&](std::uint32_t i) { message_rows[i].add(place, 1); });
    }
    for (std::uint32_t i = 0; i < column.k; ++i) {
      Words part(1, row.k);
      rows_.code.basis().add_message(message_rows[i], part[0]);
      add_bit_range(part[0], 0, message, i * row.k, row.k);
    }
  }

  const CodeInfo& code_;
  PyndiahSettings settings_;
  SoftLines rows_, columns_;
  std::vector<float> inputs_, outputs_;  // line after line, of those that were decoded last
  Words word_;
  std::vector<Llr> storage_;
};

class TurboProduct final : public SoftVariant {
 public:
  TurboProduct(const CodecPointer& array, const CodecPointer& rows, const CodecPointer& columns,
               PyndiahSettings settings)
      : SoftVariant(describe(array->info()), array),
        rows_(rows, "decoder=chase-pyndiah"),
        columns_(columns, "decoder=chase-pyndiah"),
        settings_(settings) {}

  std::unique_ptr<Decoder> make_decoder() const override {
    return std::make_unique<PyndiahDecoder>(info(), rows_, columns_, settings_);
  }

 private:
  static CodeInfo describe(const CodeInfo& array) {
    CodeInfo code = describe_error_search(array);
    code.is_iterative = true;
    code.soft_output.message = code.systematic;
    return code;
  }

  SyndromeFixes rows_, columns_;
  PyndiahSettings settings_;
};

}  // namespace

CodecPointer multiply_softly(const CodecPointer& rows, const CodecPointer& columns,
                             PyndiahSettings settings) {
  return std::make_shared<TurboProduct>(multiply_codes(rows, columns, 1), rows, columns, settings);
}

}  // namespace fecsim
