#include "fecsim/core/methods/exhaustive.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "fecsim/core/engine/chunk_plan.hpp"
#include "fecsim/core/methods/methods.hpp"
#include "fecsim/core/methods/uniform_patterns.hpp"
#include "fecsim/core/support/binomials.hpp"

namespace fecsim {
namespace {

constexpr std::uint64_t too_many = frame_limit + 1;

std::uint64_t saturate(__uint128_t count) {
  return static_cast<std::uint64_t>(std::min<__uint128_t>(count, too_many));
}

/// The values that a hit can have, from `least` up.
struct HitValues {
  HitValues(const CodeInfo& code, Hits hits)
      : places(count_places({code.n, code.symbol_bits}, hits)),
        least(hits == Hits::erasures ? 0 : 1),
        count(hits == Hits::bits ? 1 : code.symbol_values() - least) {}

  std::uint32_t places;
  Symbol least;
  std::uint32_t count;
};

/// Patterns of one weight. The values count up fastest, then the places in colex order.
class WeightList final : public Channel {
 public:
  WeightList(const CodeInfo& code, std::uint32_t weight, Hits hits, std::uint64_t size)
      : Channel({.errors_per_frame = std::max(weight, 1U) * 1.0, .symmetric = true}),
        values_(code, hits),
        bits_to_group_(hits == Hits::bits ? code.symbol_bits : 1),
        weight_(weight),
        size_(size) {}

  void draw(Random& /*random*/, Frames sent, Noise& noise) const override {
    if (sent.first >= size_) return;
    const std::uint64_t count = std::min(sent.count, size_ - sent.first);
    std::vector<SparseSymbol> pattern = pattern_at(sent.first);
    for (std::uint64_t i = 0; i < count; ++i) {
      if (bits_to_group_ == 1) {
        noise.errors.add(pattern);
      } else {
        for (const SparseSymbol bit : pattern) noise.flip_bit(bit.position, bits_to_group_);
      }
      noise.errors.end_word();
      advance(pattern);
    }
    noise.frames.resize(count);
    std::iota(noise.frames.begin(), noise.frames.end(), 0);
  }

 private:
  std::vector<SparseSymbol> pattern_at(std::uint64_t rank) const {
    std::vector<SparseSymbol> pattern(weight_);
    for (SparseSymbol& error : pattern) {
      error.value = static_cast<Symbol>(values_.least + rank % values_.count);
      error.erased = values_.least == 0 ? 1 : 0;
      rank /= values_.count;
    }
    for (std::uint32_t left = weight_, end = values_.places; left > 0; --left) {
      std::uint32_t position = left - 1;  // the last with C(position, left) <= rank
      while (end - position > 1) {
        const std::uint32_t middle = std::midpoint(position, end);
        (choose_up_to(middle, left, too_many) <= rank ? position : end) = middle;
      }
      rank -= choose_up_to(position, left, too_many);
      pattern[left - 1].position = end = position;
    }
    return pattern;
  }

  void advance(std::vector<SparseSymbol>& pattern) const {
    if (values_.count > 1) {
      for (SparseSymbol& error : pattern) {
        error.value =
            error.value + 1U == values_.least + values_.count ? values_.least : error.value + 1;
        if (error.value != values_.least) return;
      }
    }
    for (std::uint32_t i = 0; i < weight_; ++i) {
      if (++pattern[i].position != (i + 1 < weight_ ? pattern[i + 1].position : 0)) return;
      pattern[i].position = i;
    }
  }

  HitValues values_;
  unsigned bits_to_group_;
  std::uint32_t weight_;
  std::uint64_t size_;
};

/// Bursts of one length. The filling changes fastest, then the offset.
class BurstList final : public Channel {
 public:
  BurstList(const CodeInfo& code, std::uint32_t length)
      : Channel({.errors_per_frame = 1 + 1.0 * length / code.symbol_bits, .symmetric = true}),
        symbol_bits_(code.symbol_bits),
        length_(length),
        offsets_(code.frame_bits() - length + 1) {
    constexpr std::uint64_t most_patterns = 1 << 22;
    const std::uint32_t free_bits = std::max(length, 2U) - 2;
    is_complete_ = free_bits <= 1 || (free_bits < 32 && offsets_ << free_bits <= most_patterns);
    fillings_ = is_complete_ ? std::uint64_t{1} << free_bits : 2;
  }

  std::uint64_t size() const { return offsets_ * fillings_; }
  bool is_complete() const { return is_complete_; }

  void draw(Random& random, Frames sent, Noise& noise) const override {
    for (std::uint64_t i = 0; i < sent.count && sent.first + i < size(); ++i) {
      const std::uint64_t filling = (sent.first + i) % fillings_;
      const auto first = static_cast<std::uint32_t>((sent.first + i) / fillings_);
      const std::uint32_t last = first + length_ - 1;
      const auto bits_from = [&](std::uint32_t bit, unsigned count) -> std::uint64_t {
        if (is_complete_) return (filling << 1) >> (last + 1 - bit - count);
        return filling == 0 ? ~std::uint64_t{0} : random.bits();
      };
      for (std::uint32_t bit = first; bit <= last;) {
        const unsigned room = symbol_bits_ - bit % symbol_bits_;
        const unsigned count = std::min(room, last + 1 - bit);
        std::uint64_t value = bits_from(bit, count) & ((1U << count) - 1);
        if (bit == first) value |= 1U << (count - 1);
        if (bit + count > last) value |= 1;
        if (value != 0) {
          noise.errors.add({bit / symbol_bits_, static_cast<Symbol>(value << (room - count))});
        }
        bit += count;
      }
      noise.end_frame(i);
    }
  }

 private:
  unsigned symbol_bits_;
  std::uint32_t length_;
  std::uint64_t offsets_;
  std::uint64_t fillings_;
  bool is_complete_;
};

// A decoder that may depend on the codeword meets each pattern on a random one.
Point point_on(const NamedCodec& codec, std::shared_ptr<const Channel> list, std::string name) {
  return {codec,
          {std::move(list), std::move(name), "1", {}},
          codec.codec->info().codeword_independent ? Method::pattern : Method::full,
          0,
          {},
          start_fitting_trial};
}

}  // namespace

std::optional<std::uint64_t> count_patterns(const CodeInfo& code, std::uint32_t weight, Hits hits) {
  const HitValues values(code, hits);
  std::uint64_t count = choose_up_to(values.places, weight, too_many);
  for (std::uint32_t i = 0; values.count > 1 && i < weight && count < too_many; ++i) {
    count = saturate(__uint128_t{count} * values.count);
  }
  return count < too_many ? std::optional(count) : std::nullopt;
}

PatternList list_patterns(const NamedCodec& codec, std::uint32_t weight, Hits hits) {
  const CodeInfo& code = codec.codec->info();
  const std::uint64_t size = count_patterns(code, weight, hits).value();
  return {point_on(codec, std::make_shared<WeightList>(code, weight, hits, size),
                   fmt::format("@patterns({}, {})", weight, static_cast<int>(hits))),
          size};
}

PatternList list_bursts(const NamedCodec& codec, std::uint32_t length) {
  if (!codec.codec->info().alphabet.is_bits())
    throw InputError(codec.spec + ": bursts are of bits, and this code's symbols are not");
  const auto list = std::make_shared<BurstList>(codec.codec->info(), length);
  return {point_on(codec, list, fmt::format("@bursts({})", length)), list->size(),
          list->is_complete()};
}

Point sample_patterns(const Point& point, const WeightLaw& law, std::uint32_t weight) {
  const FrameShape shape = shape_of(point.code());
  Point sample =
      law.given_weight
          ? point_on(point.codec,
                     weight < law.chances.size() ? law.given_weight(weight) : law.given_beyond(),
                     fmt::format("@given({}, {})", weight, point.channel.spec))
          : point_on(point.codec, std::make_shared<UniformPatterns>(shape, law.hits, weight),
                     fmt::format("@uniform({}, {})", weight, static_cast<int>(law.hits)));
  sample.seed = point.seed;
  return sample;
}

Patterns uniform_case(FrameShape shape, Hits hits, std::uint32_t weight) {
  const CodeInfo sizes{.n = shape.n, .symbol_bits = shape.symbol_bits, .alphabet = shape.alphabet};
  if (weight == 0 || (hits == Hits::bits && shape.symbol_bits == 1)) hits = Hits::symbols;
  Patterns patterns{std::min(weight, shape.n), weight > 0 && hits != Hits::erasures,
                    hits == Hits::erasures, hits == Hits::symbols,
                    [=] { return std::make_shared<UniformPatterns>(shape, hits, weight); }};
  patterns.size = count_patterns(sizes, weight, hits);
  if (!patterns.size) return patterns;
  patterns.list = [=, size = *patterns.size] {
    return std::make_shared<WeightList>(sizes, weight, hits, size);
  };
  patterns.list_name = fmt::format("hits({}, {})", weight, static_cast<int>(hits));
  return patterns;
}

Point case_patterns(const Point& point, const CaseLaw& law, std::uint32_t number, bool is_listed) {
  const Patterns& patterns = *law.cases.at(number - 1).patterns;
  Point part = point_on(
      point.codec, is_listed ? patterns.list() : patterns.sample(),
      fmt::format("{}({}, {})", is_listed ? "@listed" : "@case", number, point.channel.spec));
  if (!part.channel.channel->info().symmetric) part.method = Method::full;
  part.seed = point.seed;
  return part;
}

Point rebuild_point(const Registry& registry, const NamedCodec& codec, const std::string& channel,
                    Method method, std::uint64_t seed) {
  const Spec spec = parse_spec(channel);
  if (!channel.starts_with('@')) return make_point(registry, codec, spec, method, seed);
  const auto number = [&](std::size_t i) {
    return static_cast<std::uint32_t>(std::stoul(spec.items.at(i).text));
  };
  if (spec.text == "@given") {
    const Point whole = make_point(registry, codec, spec.items.at(1), std::nullopt, seed);
    return sample_patterns(whole, whole.channel.channel->weight_law(false).value(), number(0));
  }
  if (spec.text == "@case" || spec.text == "@listed") {
    const Point whole = make_point(registry, codec, spec.items.at(1), std::nullopt, seed);
    const auto& divisible = dynamic_cast<const DivisibleChannel&>(*whole.channel.channel);
    return case_patterns(whole, divisible.case_law(), number(0), spec.text == "@listed");
  }
  if (spec.text == "@uniform")
    return sample_patterns({codec, {}, method, seed}, {static_cast<Hits>(number(1))}, number(0));
  Point listed =
      (spec.text == "@bursts" ? list_bursts(codec, number(0))
                              : list_patterns(codec, number(0), static_cast<Hits>(number(1))))
          .point;
  listed.seed = seed;
  return listed;
}

}  // namespace fecsim
