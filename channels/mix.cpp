#include <algorithm>

#include "fecsim/channels/faults/case_laws.hpp"
#include "fecsim/channels/faults/pattern_sums.hpp"
#include "fecsim/channels/faults/symbol_laws.hpp"
#include "fecsim/core/geometric.hpp"

namespace fecsim {
namespace {

/// How the frames are shared out. The likelier part is drawn for all frames, and loses at most half
/// of them to the rarer.
struct MixPlan {
  MixPlan(const ChannelPair& parts, double p) : rarer(p <= 0.5 ? 0 : 1), share(std::min(p, 1 - p)) {
    const double own = events_of(*parts[rarer]);
    const double when_picked = share * (1 + own);
    is_thinned = own < when_picked;
    events = events_of(*parts[1 - rarer]) + std::min(own, when_picked);
  }

  std::size_t rarer;
  double share;
  /// Whether the rarer part is so quiet that it too is drawn for all frames. Only a frame with
  /// errors then needs a choice. Otherwise its frames are picked first.
  bool is_thinned;
  double events;
};

std::optional<double> weigh_parts(std::optional<double> a, std::optional<double> b, double p) {
  return a && b ? std::optional(p * *a + (1 - p) * *b) : std::nullopt;
}

ChannelInfo describe_mix(const ChannelPair& parts, double p) {
  const ChannelInfo& a = parts[0]->info();
  const ChannelInfo& b = parts[1]->info();
  return {.errors_per_frame = p * a.errors_per_frame + (1 - p) * b.errors_per_frame,
          .events_per_frame = MixPlan(parts, p).events,
          .hit_probability = weigh_parts(a.hit_probability, b.hit_probability, p)};
}

Words gather_words(const Words& words, const std::vector<std::uint64_t>& frames, FrameShape shape) {
  Words gathered(frames.size(), shape.n, shape.symbol_bits);
  for (std::size_t i = 0; i < frames.size(); ++i)
    std::ranges::copy(words[frames[i]].limbs(), gathered[i].limbs().begin());
  return gathered;
}

class Mixture final : public CompositeChannel {
 public:
  Mixture(const ChannelPair& pair, double p, FrameShape frame)
      : CompositeChannel(describe_mix(pair, p), pair, frame),
        p_(p),
        plan_(pair, p),
        gap_(plan_.share) {}

  void draw(Random& random, Frames sent, Noise& noise) const override {
    Noise likelier;
    parts()[1 - plan_.rarer]->draw(random, sent, likelier);
    plan_.is_thinned ? draw_thinned(random, sent, likelier, noise)
                     : draw_picked(random, sent, likelier, noise);
  }

  // The receiver knows which part a frame meets, as it knows a fade.
  void draw_llrs(Random& random, const Words& sent, std::span<Llr> llrs) const override {
    std::array<std::vector<std::uint64_t>, 2> frames;
    frames[plan_.rarer] = pick_frames(random, sent.size());
    for (std::uint64_t frame = 0; frame < sent.size(); ++frame) {
      if (!std::ranges::binary_search(frames[plan_.rarer], frame))
        frames[1 - plan_.rarer].push_back(frame);
    }
    const std::size_t bits = shape().bits();
    std::vector<Llr> drawn;
    for (const std::size_t part : {0, 1}) {
      if (frames[part].empty()) continue;
      drawn.resize(frames[part].size() * bits);
      parts()[part]->draw_llrs(random, gather_words(sent, frames[part], shape()), drawn);
      for (std::size_t i = 0; i < frames[part].size(); ++i)
        std::copy_n(&drawn[i * bits], bits, &llrs[frames[part][i] * bits]);
    }
  }

  std::optional<WeightLaw> weight_law(bool in_symbols) const override {
    const auto a = in_symbols ? parts()[0]->weight_law(true) : std::nullopt;
    const auto b = a ? parts()[1]->weight_law(true) : std::nullopt;
    return a && b ? mix_laws(*a, *b, p_) : std::nullopt;
  }
  CaseLaw case_law() const override {
    return mix_cases(cases_of(parts()[0], shape()), cases_of(parts()[1], shape()), p_);
  }
  std::shared_ptr<const Channel> inverted() const override {
    const std::optional<ChannelPair> others = inverted_parts();
    return others ? std::make_shared<Mixture>(*others, p_, shape()) : nullptr;
  }
  std::optional<double> exact_errors_per_frame() const override {
    return weigh_parts(parts()[0]->exact_errors_per_frame(), parts()[1]->exact_errors_per_frame(),
                       p_);
  }

 private:
  /// Those that meet the rarer part.
  std::vector<std::uint64_t> pick_frames(Random& random, std::uint64_t count) const {
    std::vector<std::uint64_t> picked;
    for (std::uint64_t frame = gap_.draw(random); frame < count; frame += 1 + gap_.draw(random))
      picked.push_back(frame);
    return picked;
  }

  void draw_thinned(Random& random, Frames sent, const Noise& likelier, Noise& noise) const {
    Noise rarer;
    parts()[plan_.rarer]->draw(random, sent, rarer);
    std::uint64_t until_rarer = gap_.draw(random);
    for_each_hit_frame(rarer, likelier, [&](auto frame, SparseWord if_rarer, SparseWord otherwise) {
      noise.errors.add(until_rarer == 0 ? if_rarer : otherwise);
      noise.end_frame(frame);
      until_rarer = until_rarer == 0 ? gap_.draw(random) : until_rarer - 1;
    });
  }

  void draw_picked(Random& random, Frames sent, const Noise& likelier, Noise& noise) const {
    const std::vector<std::uint64_t> picked = pick_frames(random, sent.count);
    Noise rarer;
    if (!picked.empty()) {
      const bool has_words = sent.words != nullptr;
      const Words words = has_words ? gather_words(*sent.words, picked, shape()) : Words();
      parts()[plan_.rarer]->draw(random, {picked.size(), has_words ? &words : nullptr, sent.first},
                                 rarer);
      for (std::uint64_t& frame : rarer.frames) frame = picked[frame];
    }
    auto next = picked.begin();
    for_each_hit_frame(rarer, likelier, [&](auto frame, SparseWord if_rarer, SparseWord otherwise) {
      while (next != picked.end() && *next < frame) ++next;
      noise.errors.add(next != picked.end() && *next == frame ? if_rarer : otherwise);
      noise.end_frame(frame);
    });
  }

  double p_;
  MixPlan plan_;
  Geometric gap_;  // between frames that meet the rarer part
};

}  // namespace

void register_mix(Registry& registry) {
  std::vector<Parameter> parameters =
      part_parameters("what a frame meets with probability p", "what it meets otherwise");
  parameters.push_back(Parameter::real("p", 0, 1, "chance that a frame meets a")
                           .axis("Share p of frames on the first channel", Scale::log));
  registry.add_channel(
      {"mix",
       "each frame meets one of two channels; a with probability p, and otherwise b",
       std::move(parameters),
       {"mix(chip(width=1), chip(width=8), p=0.5)", "mix(awgn(ebn0=2), bec(p=0.1), p=0.9)",
        "mix(z(p=0.1), qsc(p=0.01), p=0.2)"}},
      [](Arguments& arguments, FrameShape shape) {
        return std::make_shared<Mixture>(make_parts(arguments, shape), arguments.real("p"), shape);
      });
}

}  // namespace fecsim
