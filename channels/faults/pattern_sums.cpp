#include "fecsim/channels/faults/pattern_sums.hpp"

#include <algorithm>

#include "fecsim/core/engine/chunk_plan.hpp"

namespace fecsim {
namespace {

void add_sum(SparseWord a, SparseWord b, SparseWords& sum) {
  while (!a.empty() && !b.empty()) {
    if (b[0].position < a[0].position) std::swap(a, b);
    SparseSymbol symbol = a[0];
    a = a.subspan(1);
    if (symbol.position == b[0].position) {
      symbol.value ^= b[0].value;
      symbol.erased |= b[0].erased;
      b = b.subspan(1);
    }
    if (symbol.value != 0 || symbol.erased != 0) sum.add(symbol);
  }
  sum.add(a.empty() ? b : a);
}

ChannelInfo describe_sum(const ChannelPair& parts) {
  return {.errors_per_frame = parts[0]->info().errors_per_frame + parts[1]->info().errors_per_frame,
          .events_per_frame = events_of(*parts[0]) + events_of(*parts[1]),
          .symmetric = parts[0]->info().symmetric && parts[1]->info().symmetric};
}

class SampledSum final : public Channel {
 public:
  explicit SampledSum(ChannelPair parts) : Channel(describe_sum(parts)), parts_(std::move(parts)) {}

  void draw(Random& random, Frames sent, Noise& noise) const override {
    draw_sum(parts_, random, sent, noise);
  }

 private:
  ChannelPair parts_;
};

/// The longer list runs through all its entries for each entry of the shorter.
class ListedSum final : public Channel {
 public:
  ListedSum(ChannelPair shorter_and_longer, std::uint64_t longer_size, std::uint64_t size)
      : Channel(describe_sum(shorter_and_longer)),
        lists_(std::move(shorter_and_longer)),
        longer_size_(longer_size),
        size_(size) {}

  void draw(Random& random, Frames sent, Noise& noise) const override {
    Noise fixed;
    Noise running;
    const std::uint64_t end = std::min(sent.first + sent.count, size_);
    for (std::uint64_t at = sent.first; at < end;) {
      const std::uint64_t count = std::min(end - at, longer_size_ - at % longer_size_);
      fixed.clear();
      running.clear();
      lists_[0]->draw(random, {1, nullptr, at / longer_size_}, fixed);
      lists_[1]->draw(random, {count, nullptr, at % longer_size_}, running);
      // The entries of a list that is itself a sum may be empty, and so left out.
      for (std::size_t i = 0, hit = 0; i < count; ++i, ++at) {
        const bool is_hit = hit < running.frames.size() && running.frames[hit] == i;
        add_sum(fixed.errors.symbols(), is_hit ? running.errors[hit++] : SparseWord(),
                noise.errors);
        noise.end_frame(at - sent.first);
      }
    }
  }

 private:
  ChannelPair lists_;
  std::uint64_t longer_size_;
  std::uint64_t size_;
};

}  // namespace

void draw_sum(const ChannelPair& parts, Random& random, Frames sent, Noise& noise) {
  Noise a;
  Noise b;
  parts[0]->draw(random, sent, a);
  parts[1]->draw(random, sent, b);
  for_each_hit_frame(a, b, [&](std::uint64_t frame, SparseWord in_a, SparseWord in_b) {
    add_sum(in_a, in_b, noise.errors);
    noise.end_frame(frame);
  });
}

std::shared_ptr<const Patterns> sum_of(const std::shared_ptr<const Patterns>& a,
                                       const std::shared_ptr<const Patterns>& b, FrameShape shape) {
  if (a->weight == 0) return b;
  if (b->weight == 0) return a;
  Patterns sum{std::min(a->weight + b->weight, shape.n), a->has_errors || b->has_errors,
               a->has_erasures || b->has_erasures, false, [a, b] {
                 return std::make_shared<SampledSum>(ChannelPair{a->sample(), b->sample()});
               }};
  if (a->size && b->size && *a->size <= frame_limit / *b->size) {
    const bool is_b_longer = *a->size <= *b->size;
    sum.size = *a->size * *b->size;
    sum.list = [shorter = is_b_longer ? a : b, longer = is_b_longer ? b : a,
                longer_size = std::max(*a->size, *b->size), size = *sum.size] {
      return std::make_shared<ListedSum>(ChannelPair{shorter->list(), longer->list()}, longer_size,
                                         size);
    };
    sum.list_name = "sum(" + a->list_name + ", " + b->list_name + ')';
  }
  return std::make_shared<Patterns>(std::move(sum));
}

}  // namespace fecsim
