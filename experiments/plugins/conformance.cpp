#include "fecsim/experiments/plugins/conformance.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <array>
#include "fecsim/core/methods/uniform_patterns.hpp"
#include "fecsim/core/noise/soft_kernels.hpp"
#include "fecsim/core/noise/subsets.hpp"
#include "fecsim/core/words/encoding.hpp"
#include "fecsim/core/words/receiver.hpp"
#include "fecsim/core/words/word_arithmetic.hpp"
#include "fecsim/experiments/plugins/guarantee_trials.hpp"

namespace fecsim {
namespace {

bool same_word(ConstWord a, ConstWord b) {
  return std::equal(a.limbs().begin(), a.limbs().end(), b.limbs().begin());
}

class Examination {
 public:
  explicit Examination(const Codec& codec)
      : codec_(codec),
        code_(codec.info()),
        count_(std::clamp<std::size_t>((1U << 19) / code_.frame_bits(), 4, 256)),
        decoder_(codec.make_decoder()),
        messages_(random_messages(random_, count_, code_)),
        codewords_(encode(messages_)) {}

  std::set<std::string> run() {
    examine_encoder();
    examine_guarantee();
    examine_decoder(draw_errors(false));
    if (code_.takes_erasures) {
      examine_filling();
      examine_decoder(draw_errors(true));
    }
    if (code_.takes_llrs) examine_soft_decoder();
    return faults_;
  }

 private:
  void require(bool holds, const char* fault) {
    if (!holds) faults_.insert(fault);
  }

  Words sum_of(Words a, const Words& b) const {
    return sum_of_words(std::move(a), b, code_.alphabet);
  }

  Words encode(const Words& messages) const { return codewords_of(codec_, messages); }

  /// Decodes words `first` up to `last` of sent + errors.
  WordBatch decode(const Words& sent, const SparseWords& errors, std::size_t first,
                   std::size_t last) {
    WordBatch batch;
    batch.words.reset(last - first, code_.n, code_.symbol_bits);
    batch.erased.reset(errors.has_erasures() ? last - first : 0, code_.n);
    for (std::size_t i = first; i < last; ++i) {
      add_bit_range(sent[i], 0, batch.words[i - first], 0, code_.frame_bits());
      for (const SparseSymbol error : errors[i]) {
        batch.words[i - first].set(error.position,
                                   code_.alphabet.add(sent[i][error.position], error.value));
        if (error.erased != 0) batch.erased[i - first].add(error.position, 1);
      }
    }
    std::vector<Llr> llrs;
    if (!sizes_.empty()) {
      llrs.assign(sizes_.data() + first * code_.frame_bits(),
                  sizes_.data() + last * code_.frame_bits());
      flip_llrs(batch.words, llrs);
      batch.llrs = llrs;
    }
    batch.verdicts.reset(last - first);
    batch.messages.reset(code_.systematic ? 0 : last - first, code_.k, code_.symbol_bits);
    // Asking for soft output only of single words shows that it changes no result.
    std::vector<Llr> posteriors(
        code_.soft_output.message && last - first == 1 ? code_.message_bits() : 0, {NAN});
    batch.message_llrs = posteriors;
    decoder_->decode(batch);
    if (!posteriors.empty()) examine_soft_output(batch);
    batch.llrs = batch.message_llrs = {};
    return batch;
  }

  void examine_soft_output(const WordBatch& batch) {
    Words signs(1, code_.k, code_.symbol_bits);
    take_signs(batch.message_llrs, signs);
    require(
        std::ranges::all_of(batch.message_llrs, [](Llr llr) { return std::isfinite(llr.value); }) &&
            signs == messages_of(batch, code_),
        "its soft output is not finite, or not that of the decoded message");
  }

  void add_pattern(SparseWords& errors, std::uint32_t weight, bool erase_half) {
    const std::uint32_t values = code_.symbol_values();
    for (const std::uint32_t position : sampler_.draw(random_, std::min(weight, code_.n))) {
      const bool erase = erase_half && random_.below(2) == 0;
      const auto value =
          static_cast<Symbol>(erase ? random_.below(values) : 1 + random_.below(values - 1));
      errors.add({position, value, static_cast<std::uint16_t>(erase)});
    }
    errors.end_word();
  }

  /// Half of the words lie around the guaranteed radius, and half anywhere up to n / 2 errors.
  SparseWords draw_errors(bool erase_half) {
    SparseWords errors;
    for (std::size_t i = 0; i < count_; ++i) {
      add_pattern(
          errors,
          static_cast<std::uint32_t>(i % 2 == 0 ? random_.below(2 * code_.corrects + 4)
                                                : std::pow(code_.n / 2.0, random_.uniform())),
          erase_half);
    }
    return errors;
  }

  void examine_encoder() {
    Words cleared = codewords_;
    cleared.clear_padding();
    require(cleared == codewords_, "the encoder writes past the end of a word");
    if (!code_.codeword_independent) return;
    const Words others = random_messages(random_, count_, code_);
    require(encode(sum_of(messages_, others)) == sum_of(codewords_, encode(others)),
            "it claims codeword_independent, but the encoder is not linear");
  }

  void examine_guarantee() {
    for (const std::uint32_t weight : std::set{0U, code_.corrects, code_.detects}) {
      SparseWords errors;
      for (std::size_t i = 0; i < count_; ++i) add_pattern(errors, weight, false);
      const WordBatch batch = decode(codewords_, errors, 0, count_);
      const Words messages = messages_of(batch, code_);
      for (std::size_t i = 0; i < count_; ++i) {
        const Status status = batch.verdicts.statuses[i];
        const bool is_right =
            same_word(batch.words[i], codewords_[i]) && same_word(messages[i], messages_[i]);
        if (weight == 0) {
          require(is_right && status == Status::clean,
                  "a codeword is not clean, or gives another message");
        } else if (weight <= code_.corrects) {
          require(is_right && status == Status::corrected,
                  "errors within `corrects` are not corrected");
        } else {
          require(is_right || status == Status::failed, "errors within `detects` pass silently");
        }
      }
    }
  }

  void examine_filling() {
    Noise noise;
    UniformPatterns(shape_of(code_), Hits::erasures, code_.fills).draw(random_, {count_}, noise);
    if (code_.fills == 0) return;
    const WordBatch batch = decode(codewords_, noise.errors, 0, count_);
    const std::vector<Status>& statuses = batch.verdicts.statuses;
    require(batch.words == codewords_ &&
                std::count(statuses.begin(), statuses.end(), Status::failed) == 0,
            "erasures within `fills` are not filled in");
  }

  void examine_decoder(const SparseWords& errors) {
    const WordBatch batch = decode(codewords_, errors, 0, count_);
    const Words reencoded = encode(messages_of(batch, code_));
    for (std::size_t i = 0; i < count_; ++i) {
      require(batch.verdicts.statuses[i] == Status::failed ||
                  same_word(batch.words[i], reencoded[i]) || code_.acceptance.passes_other_checks,
              "the decoder claims success on a word that is not a codeword");
      const WordBatch alone = decode(codewords_, errors, i, i + 1);
      require(alone.verdicts.statuses[0] == batch.verdicts.statuses[i] &&
                  same_word(alone.words[0], batch.words[i]),
              "the result for a word depends on other words");
    }
    if (!code_.codeword_independent) return;
    const Words zeros(count_, code_.n, code_.symbol_bits);
    const WordBatch on_zeros = decode(zeros, errors, 0, count_);
    require(on_zeros.verdicts.statuses == batch.verdicts.statuses &&
                sum_of(on_zeros.words, codewords_) == batch.words,
            "it claims codeword_independent, but the outcome depends on the codeword");
    require(code_.systematic || sum_of(on_zeros.messages, messages_) == batch.messages,
            "it claims codeword_independent, but the errors in the message depend on the codeword");
    if (sizes_.empty()) examine_sparse_decoder(errors, on_zeros);
  }

  /// LLRs of a few sizes, huge ones too, so that ties and saturation are common.
  void examine_soft_decoder() {
    const SparseWords errors = draw_errors(code_.takes_erasures);
    sizes_.resize(count_ * code_.frame_bits());
    constexpr std::array<float, 8> sizes{0.1F, 1, 1, 2, 2, 3, 9, 90};
    for (Llr& size : sizes_) size.value = sizes.at(random_.below(sizes.size()));
    for (std::size_t i = 0; i < count_; ++i) {
      for (const SparseSymbol error : errors[i]) {
        Llr* symbol = &sizes_[i * code_.frame_bits() + error.position * code_.symbol_bits];
        if (error.erased != 0) std::fill_n(symbol, code_.symbol_bits, Llr());
      }
    }
    examine_decoder(errors);
  }

  void examine_sparse_decoder(const SparseWords& received, const WordBatch& expected) {
    constexpr const char* fault = "the sparse decoder and the plain one disagree";
    SparseDecoding result;
    result.reset(count_);
    codec_.make_sparse_decoder()->decode(received, result);
    if (result.corrections.size() != count_) return require(false, fault);
    Words decoded(count_, code_.n, code_.symbol_bits);
    for (std::size_t i = 0; i < count_; ++i) {
      for (const SparseWord part : {received[i], result.corrections[i]}) {
        for (const SparseSymbol symbol : part) {
          if (symbol.position >= code_.n) return require(false, fault);
          decoded[i].add(symbol.position, symbol.value);
        }
      }
    }
    require(result.verdicts.statuses == expected.verdicts.statuses && decoded == expected.words,
            fault);
  }

  const Codec& codec_;
  const CodeInfo& code_;
  std::size_t count_;
  std::unique_ptr<Decoder> decoder_;
  Random random_{1};
  SubsetSampler sampler_{code_.n};
  Words messages_;
  Words codewords_;
  std::vector<Llr> sizes_;  // of the LLRs; empty while the input is hard
  std::set<std::string> faults_;
};

}  // namespace

std::vector<std::string> find_contract_faults(const NamedCodec& named, const Registry& registry) {
  std::set<std::string> faults = Examination(*named.codec).run();
  const NamedCodec again = registry.make_codec(named.spec);
  const CodeInfo& code = named.codec->info();
  for (const std::string& fault : find_broken_promises(*named.codec, promises_of(code)))
    faults.insert(fault);
  if (again.spec != named.spec || again.codec->info().n != code.n ||
      again.codec->info().k != code.k) {
    faults.insert("the canonical spec names another code");
  }
  return {faults.begin(), faults.end()};
}

}  // namespace fecsim
