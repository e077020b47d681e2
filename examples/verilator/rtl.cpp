// The codec rtl(CODE): CODE's encoder and guarantees, with a Verilog module as the decoder.
#include <Circuit.h>
#include <verilated.h>

#include <algorithm>
#include <fecsim/core/plugin.hpp>

namespace {

using namespace fecsim;

// Verilator makes a port an integer, or above 64 bits an array of 32-bit words.
template <typename Port>
void drive(Port& port, ConstWord word) {
  port = {};
  for (std::size_t bit = 0; bit < word.num_bits(); ++bit) {
    const Limb value = word.bits(word.num_bits() - 1 - bit, 1);
    if constexpr (std::is_integral_v<Port>) {
      port |= value << bit;
    } else {
      port[bit / 32] |= value << bit % 32;
    }
  }
}

template <typename Port>
void sample(const Port& port, Word word) {
  for (std::size_t bit = 0; bit < word.num_bits(); ++bit) {
    if constexpr (std::is_integral_v<Port>) {
      word.add_bits(word.num_bits() - 1 - bit, 1, port >> bit & 1);
    } else {
      word.add_bits(word.num_bits() - 1 - bit, 1, port[bit / 32] >> bit % 32 & 1);
    }
  }
}

/// Each of fecsim's threads has a model of its own, which needs no threads besides.
struct OneThread : VerilatedContext {
  OneThread() { threads(1); }
};

class CircuitDecoder final : public Decoder {
 public:
  explicit CircuitDecoder(const Codec& codec) : codec_(codec), code_(codec.info()) {}

  void decode(WordBatch& batch) override {
    messages_.reset(batch.words.size(), code_.k, code_.symbol_bits);
    for (std::size_t i = 0; i < batch.words.size(); ++i) {
      drive(circuit_.received, batch.words[i]);
      circuit_.eval();
      sample(circuit_.message, messages_[i]);
      batch.verdicts.statuses[i] = status();
    }
    // The circuit gives no check bits. Where it claims a repair, they are those of its message.
    codewords_.reset(batch.words.size(), code_.n, code_.symbol_bits);
    codec_.encode(messages_, codewords_);
    for (std::size_t i = 0; i < batch.words.size(); ++i) {
      const Word word = batch.words[i];
      if (batch.verdicts.statuses[i] == Status::corrected)
        std::ranges::copy(codewords_[i].limbs(), word.limbs().begin());
      for (std::uint32_t j = 0; j < code_.k; ++j)
        word.set(code_.message_position(j), messages_[i][j]);
    }
  }

 private:
  Status status() const {
    if (circuit_.failed && circuit_.corrected)
      throw std::runtime_error("the circuit raises corrected and failed at once");
    return circuit_.failed      ? Status::failed
           : circuit_.corrected ? Status::corrected
                                : Status::clean;
  }

  const Codec& codec_;
  const CodeInfo& code_;
  OneThread context_;
  Circuit circuit_{&context_};
  Words messages_;
  Words codewords_;
};

/// What the circuit is held to. It gets hard decisions, and no erasures.
CodeInfo promises_of(const CodeInfo& code, bool codeword_independent) {
  return {.n = code.n,
          .k = code.k,
          .symbol_bits = code.symbol_bits,
          .corrects = code.corrects,
          .detects = code.detects,
          .bounded_distance = code.bounded_distance,
          .distance = code.distance,
          .codeword_independent = codeword_independent && code.codeword_independent,
          .message_positions = code.message_positions,
          .transmission = code.transmission};
}

class CircuitCodec final : public Codec {
 public:
  CircuitCodec(std::shared_ptr<const Codec> code, bool codeword_independent)
      : Codec(promises_of(code->info(), codeword_independent)), code_(std::move(code)) {}

  void encode(const Words& messages, Words& words) const override {
    code_->encode(messages, words);
  }
  std::unique_ptr<Decoder> make_decoder() const override {
    return std::make_unique<CircuitDecoder>(*this);
  }

 private:
  std::shared_ptr<const Codec> code_;
};

std::shared_ptr<const Codec> make_circuit_codec(Arguments& arguments) {
  const NamedCodec& named = arguments.codec("code");
  const CodeInfo& code = named.codec->info();
  if (code.frame_bits() != WORD_BITS || code.message_bits() != MESSAGE_BITS) {
    const auto sizes = [](std::uint32_t word, std::uint32_t message) {
      return std::to_string(word) + " bits to " + std::to_string(message);
    };
    throw InputError("the circuit decodes " + sizes(WORD_BITS, MESSAGE_BITS) + ", but " +
                     named.spec + " needs " + sizes(code.frame_bits(), code.message_bits()));
  }
  if (!code.systematic) throw InputError("the code's words must hold its message");
  return std::make_shared<CircuitCodec>(named.codec, arguments.boolean("codeword_independent"));
}

}  // namespace

FECSIM_PLUGIN(registry) {
  registry.add_codec(
      {"rtl",
       "a code, decoded by the Verilog module that this library was built from",
       {Parameter::codec("code",
                         "gives the encoder, and the guarantees that the circuit must keep"),
        Parameter::boolean("codeword_independent",
                           "trust that the data make no difference, which is faster")}},
      make_circuit_codec);
}
