// Codecs that show how they are run: how long the engine waits for them, on which rank, and on
// which symbols.
#include <unistd.h>

#include <chrono>
#include <cstdlib>
#include <fecsim/core/plugin.hpp>
#include <fstream>
#include <thread>

namespace {

using namespace fecsim;

/// One bit without a code. It sleeps over each word, and gives up on every word away from rank 0.
class Probe final : public Codec {
 public:
  explicit Probe(std::uint32_t milliseconds) : Codec({.n = 1, .k = 1}), sleep_(milliseconds) {}

  void encode(const Words& messages, Words& words) const override { words = messages; }
  std::unique_ptr<Decoder> make_decoder() const override {
    return std::make_unique<Sleeper>(sleep_);
  }

 private:
  struct Sleeper final : Decoder {
    explicit Sleeper(std::chrono::milliseconds time) : sleep(time) {}

    void decode(WordBatch& batch) override {
      const char* rank = std::getenv("OMPI_COMM_WORLD_RANK");
      if (sleep.count() > 0) std::ofstream("asleep") << '\n';
      for (std::size_t i = 0; i < batch.words.size(); ++i) {
        std::this_thread::sleep_for(sleep);
        if (rank == nullptr || *rank == '0') batch.verdicts.statuses[i] = Status::clean;
      }
    }

    std::chrono::milliseconds sleep;
  };

  std::chrono::milliseconds sleep_;
};

/// One bit without a code. A process that decodes it leaves the file worked-PID, and takes a while.
class Witness final : public Codec {
 public:
  Witness() : Codec({.n = 1, .k = 1}) {}

  void encode(const Words& messages, Words& words) const override { words = messages; }
  std::unique_ptr<Decoder> make_decoder() const override { return std::make_unique<Signer>(); }

 private:
  struct Signer final : Decoder {
    void decode(WordBatch& batch) override {
      std::ofstream("worked-" + std::to_string(getpid())) << '\n';
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
      for (std::size_t i = 0; i < batch.words.size(); ++i)
        batch.verdicts.statuses[i] = Status::clean;
    }
  };
};

/// A ternary symbol and its negative. Its decoder may stray from the alphabet where it fails.
class Negated final : public Codec {
 public:
  explicit Negated(bool strays)
      : Codec({.n = 2, .k = 1, .detects = 1, .distance = 2, .alphabet = Alphabet(3)}),
        strays_(strays) {}

  void encode(const Words& messages, Words& words) const override {
    for (std::size_t i = 0; i < messages.size(); ++i) {
      words[i].set(0, messages[i][0]);
      words[i].set(1, info().alphabet.subtract(0, messages[i][0]));
    }
  }
  std::unique_ptr<Decoder> make_decoder() const override {
    return std::make_unique<Summer>(strays_);
  }

 private:
  struct Summer final : Decoder {
    explicit Summer(bool may_stray) : strays(may_stray) {}

    void decode(WordBatch& batch) override {
      for (std::size_t i = 0; i < batch.words.size(); ++i) {
        const bool is_sound = (batch.words[i][0] + batch.words[i][1]) % 3 == 0;
        batch.verdicts.statuses[i] = is_sound ? Status::clean : Status::failed;
        if (!is_sound && strays) batch.words[i].set(0, 3);
      }
    }

    bool strays;
  };

  bool strays_;
};

}  // namespace

FECSIM_PLUGIN(registry) {
  registry.add_codec({"negated", "", {Parameter::boolean("strays", "")}}, [](Arguments& arguments) {
    return std::make_shared<Negated>(arguments.boolean("strays"));
  });
  registry.add_codec({"witness", ""}, [](Arguments&) { return std::make_shared<Witness>(); });
  registry.add_codec(
      {"probe", "", {Parameter::integer("milliseconds", 0, 1 << 30, "")}},
      [](Arguments& arguments) { return std::make_shared<Probe>(arguments.size("milliseconds")); });
}
