#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>

#include "fecsim/core/support/simd.hpp"
#include "fecsim/experiments/simulator.hpp"

extern "C" {
#include <fec.h>
}

// Decoders alone, in pairs that report.py compares.
namespace fecsim {
namespace {

constexpr std::size_t num_words = 4096;

/// A code, and a batch of error patterns of the weights `least` to `most` in random order.
struct Subject {
  Subject(const std::string& spec, std::uint32_t least, std::uint32_t most) {
    const Registry registry = builtin_registry();
    codec = registry.make_codec(spec).codec;
    const CodeInfo& code = codec->info();
    for (std::size_t i = 0; i < num_words; ++i) {
      const std::string weight = std::to_string(least + random.below(most - least + 1));
      Noise noise;
      registry.make_channel("weight(" + weight + ")", {code.n, code.symbol_bits})
          .channel->draw(random, {1}, noise);
      errors.add(noise.errors[0]);
      errors.end_word();
    }
  }

  Words damaged_codewords() {
    const CodeInfo& code = codec->info();
    Words messages(num_words, code.k, code.symbol_bits);
    random.fill(messages.limbs());
    messages.clear_padding();
    Words words(num_words, code.n, code.symbol_bits);
    codec->encode(messages, words);
    for (std::size_t i = 0; i < num_words; ++i) {
      for (const SparseSymbol error : errors[i]) words[i].add(error.position, error.value);
    }
    return words;
  }

  Random random{1};
  std::shared_ptr<const Codec> codec;
  SparseWords errors;
};

void conclude(benchmark::State& state, const Verdicts& verdicts) {
  state.SetItemsProcessed(state.iterations() * num_words);
  if (std::count(verdicts.statuses.begin(), verdicts.statuses.end(), Status::corrected) !=
      num_words) {
    state.SkipWithError("a word was not corrected");
  }
}

void decode_sparse(benchmark::State& state, const std::string& spec) {
  const Subject subject(spec, 1, 2);
  const auto decoder = subject.codec->make_sparse_decoder();
  SparseDecoding result;
  while (state.KeepRunning()) {
    result.reset(num_words);
    decoder->decode(subject.errors, result);
  }
  conclude(state, result.verdicts);
}

void decode_rs(benchmark::State& state) {
  Subject subject("rs(255,223)", 16, 16);
  const Words received = subject.damaged_codewords();
  const auto decoder = subject.codec->make_decoder();
  WordBatch batch;
  while (state.KeepRunning()) {
    batch.words = received;
    batch.verdicts.reset(num_words);
    decoder->decode(batch);
  }
  conclude(state, batch.verdicts);
}

void decode_rs_by_libfec(benchmark::State& state) {
  const Words words = Subject("rs(255,223)", 16, 16).damaged_codewords();
  std::vector<unsigned char> received;
  for (std::size_t i = 0; i < num_words * 255; ++i) received.push_back(words[i / 255][i % 255]);
  void* code = init_rs_char(8, 0x11D, 1, 1, 32, 0);
  Verdicts verdicts;
  while (state.KeepRunning()) {
    std::vector<unsigned char> bytes = received;
    verdicts.reset(num_words);
    for (std::size_t i = 0; i < num_words; ++i) {
      if (decode_rs_char(code, &bytes[i * 255], nullptr, 0) == 16)
        verdicts.statuses[i] = Status::corrected;
    }
  }
  free_rs_char(code);
  conclude(state, verdicts);
}

/// Frames of the (171,133) code at an Eb/N0 of 5 dB.
struct NoisyFrames {
  static constexpr std::size_t count = 256;
  static constexpr int k = 1024;

  NoisyFrames() {
    const Registry registry = builtin_registry();
    codec = registry.make_codec("conv(k=1024)").codec;
    const CodeInfo& code = codec->info();
    Random random(1);
    random.fill(messages.limbs());
    words.reset(count, code.n);
    codec->encode(messages, words);
    llrs.resize(count * code.n);
    registry.make_channel("awgn(5)", {code.n, 1, code.rate()})
        .channel->draw_llrs(random, words, llrs);
  }

  void conclude(benchmark::State& state, const Words& decoded) const {
    state.SetItemsProcessed(state.iterations() * count);
    std::size_t wrong = 0;
    for (std::size_t i = 0; i < count; ++i)
      wrong += std::ranges::equal(decoded[i].limbs(), messages[i].limbs()) ? 0 : 1;
    if (wrong > 2) state.SkipWithError("too many frames are wrong");
  }

  std::shared_ptr<const Codec> codec;
  Words messages{count, k};
  Words words;
  std::vector<Llr> llrs;
};

void decode_viterbi(benchmark::State& state, const std::string& simd_target) {
  const NoisyFrames frames;
  select_simd_target(simd_target);
  const auto decoder = frames.codec->make_decoder();
  WordBatch batch{frames.words, {}, frames.llrs, {}, {}};
  while (state.KeepRunning()) {
    batch.verdicts.reset(NoisyFrames::count);
    batch.messages.reset(NoisyFrames::count, NoisyFrames::k);
    decoder->decode(batch);
  }
  select_simd_target(simd_targets().front());
  frames.conclude(state, batch.messages);
}

// Its input is turned into bytes beforehand, which ours does within the timed loop.
void decode_viterbi_by_libfec(benchmark::State& state) {
  constexpr int k = NoisyFrames::k;
  const NoisyFrames frames;
  std::vector<unsigned char> symbols(frames.llrs.size());
  std::ranges::transform(frames.llrs, symbols.begin(), [](Llr llr) {
    return static_cast<unsigned char>(std::clamp(128 - 6 * llr.value, 0.0F, 255.0F));
  });
  std::array<int, 2> polynomials{V27POLYB, V27POLYA};
  set_viterbi27_polynomial(polynomials.data());
  void* decoder = create_viterbi27(k);
  std::vector<unsigned char> bytes(NoisyFrames::count * k / 8);
  while (state.KeepRunning()) {
    for (std::size_t i = 0; i < NoisyFrames::count; ++i) {
      init_viterbi27(decoder, 0);
      update_viterbi27_blk(decoder, &symbols[i * 2 * (k + 6)], k + 6);
      chainback_viterbi27(decoder, &bytes[i * k / 8], k, 0);
    }
  }
  delete_viterbi27(decoder);
  Words decoded(NoisyFrames::count, k);
  for (std::size_t i = 0; i < bytes.size(); ++i)
    decoded[8 * i / k].add_bits(8 * i % k, 8, bytes[i]);
  frames.conclude(state, decoded);
}

}  // namespace
}  // namespace fecsim

int main(int argc, char** argv) {
  using namespace fecsim;
  benchmark::RegisterBenchmark("plain words, 16 errors/rs(255,223)", decode_rs);
  benchmark::RegisterBenchmark("plain words, 16 errors/libfec decode_rs_char", decode_rs_by_libfec);
  // Debian builds libfec from plain C, so the second pair is the one that is alike.
  for (const auto& [name, target] :
       {std::pair<std::string, std::string>{"soft frames, 1024 bits", simd_targets().front()},
        {"the same, both without SIMD", simd_targets().back()}}) {
    benchmark::RegisterBenchmark((name + "/conv(171 133)").c_str(), decode_viterbi, target);
    benchmark::RegisterBenchmark((name + "/libfec viterbi27").c_str(), decode_viterbi_by_libfec);
  }
  for (const std::string spec :
       {"modified-bch(m=8)", "bch(256,239, extended=true)", "modified-bch(m=12)",
        "bch(4096,4071, extended=true)", "block-ldpc(m=5, k=4071)", "bch(4095,4071)"}) {
    benchmark::RegisterBenchmark(("sparse words, 1 or 2 errors/" + spec).c_str(), decode_sparse,
                                 spec);
  }
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
