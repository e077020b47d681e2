#include <fmt/format.h>

#include "fecsim/codecs/compositions/regrouping.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/codecs/operators/derived_decoding.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"
#include "fecsim/core/words/encoding.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

constexpr unsigned max_justesen_degree = 12;

// Two halves of which one is not zero are both so, which doubles the distance.
CodeInfo justesen_info(const CodeInfo& outer) {
  const unsigned m = outer.symbol_bits;
  CodeInfo code{.n = 2 * outer.frame_bits(),
                .k = outer.message_bits(),
                .corrects = outer.distance - 1,
                .distance = 2 * outer.distance,
                .codeword_independent = true};
  for (std::uint32_t bit = 0; bit < code.k; ++bit)
    code.message_positions.push_back(bit / m * 2 * m + bit % m);
  return code;
}

/// A Reed-Solomon code whose coefficient c of x^i is sent as c and a^i c. A pair that disagrees is
/// erased, which takes one bit error, and one that agrees on a wrong value takes two.
class Justesen final : public LinearCodec {
 public:
  explicit Justesen(CodecPointer outer)
      : LinearCodec(justesen_info(outer->info())),
        outer_(std::move(outer)),
        field_(outer_->info().symbol_bits) {}

  void encode(const Words& messages, Words& words) const override {
    const CodeInfo& outer = outer_->info();
    const Words symbols = codewords_of(*outer_, regrouped(messages, outer.k, outer.symbol_bits));
    Words pairs(messages.size(), 2 * outer.n, outer.symbol_bits);
    for (std::size_t word = 0; word < messages.size(); ++word) {
      for (std::uint32_t i = 0; i < outer.n; ++i) {
        pairs[word].add(2 * std::size_t{i}, symbols[word][i]);
        pairs[word].add(2 * std::size_t{i} + 1, second_half(i, symbols[word][i]));
      }
    }
    words = regrouped(pairs, info().n, 1);
  }

  std::unique_ptr<SparseDecoder> make_sparse_decoder() const override {
    return std::make_unique<Worker>(*this);
  }

 private:
  class Worker final : public SparseDecoder {
   public:
    explicit Worker(const Justesen& code)
        : code_(code), decoder_(*code.outer_), pairs_(code.info().n), sum_(code.info().n) {}

    void decode(const SparseWords& received, SparseDecoding& result) override {
      const unsigned m = code_.field_.degree();
      words_.clear();
      for (std::size_t word = 0; word < received.size(); ++word) {
        regroup(received[word], 1, m, pairs_);
        add_outer_word();
      }
      const SparseDecoding& outer = decoder_.decode(words_);
      for (std::size_t word = 0; word < received.size(); ++word) {
        const bool is_valid = outer.verdicts.statuses[word] != Status::failed;
        if (is_valid) {
          add_pairs(words_[word]);
          add_pairs(outer.corrections[word]);
          regroup(pairs_.take(), m, 1, sum_);
          sum_.add(received[word]);
        }
        add_values(sum_.take(), result.corrections);
        result.verdicts.statuses[word] = status_of(is_valid, result.corrections[word].size());
      }
    }

   private:
    void add_outer_word() {
      for (const SparseSymbol half : pairs_.peek()) {
        const std::uint32_t i = half.position / 2;
        const Symbol first = pairs_[2 * i];
        if (half.position % 2 != 0 && first != 0) continue;
        words_.add({i, first,
                    static_cast<std::uint16_t>(pairs_[2 * i + 1] != code_.second_half(i, first))});
      }
      pairs_.take();
      words_.end_word();
    }

    void add_pairs(SparseWord symbols) {
      for (const SparseSymbol symbol : symbols) {
        pairs_.add({2 * symbol.position, symbol.value});
        pairs_.add({2 * symbol.position + 1, code_.second_half(symbol.position, symbol.value)});
      }
    }

    const Justesen& code_;
    ComponentDecoder decoder_;
    SparseSum pairs_, sum_;
    SparseWords words_;
  };

  Element second_half(std::uint32_t position, Element symbol) const {
    return field_.multiply(symbol, Log{field_.order() - 1 - position});
  }

  CodecPointer outer_;
  Field field_;
};

CodecPointer make_justesen(Arguments& arguments) {
  const std::uint32_t n = (1U << arguments.size("m")) - 1;
  if (arguments.size("k") >= n) throw InputError(fmt::format("k must be below 2^m - 1 = {}", n));
  const NamedCodec outer = arguments.make_part(fmt::format("rs({},{})", n, arguments.size("k")));
  return take_derived_decoder(arguments, std::make_shared<Justesen>(outer.codec),
                              std::make_shared<const Field>(1));
}

}  // namespace

void register_justesen(Registry& registry) {
  add_binary_code(
      registry,
      {"justesen",
       "Reed-Solomon in bit pairs; the coefficient c of x^i is sent as c and a^i c",
       {Parameter::integer("m", 2, max_justesen_degree, "the outer code is rs(2^m - 1, k)"),
        Parameter::integer("k", 1, 1 << max_justesen_degree, "its message symbols"),
        radius_parameter()},
       {"justesen(3,2)", "justesen(4,8)"}},
      make_justesen);
}

}  // namespace fecsim
