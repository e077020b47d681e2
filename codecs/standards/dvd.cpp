#include "fecsim/codecs/compositions/arrangement.hpp"
#include "fecsim/core/registry.hpp"

// The ECC Block of ECMA-267, clause 18, in the order of its Recording Frames, clause 19.
namespace fecsim {
namespace {

CodecPointer make_dvd(Arguments& arguments) {
  constexpr std::uint32_t width = 182;
  constexpr std::uint32_t data_rows = 192;
  const NamedCodec block =
      arguments.make_part("product(rs(182,172, first_root=0), rs(208,192, first_root=0))");
  return arrange(block.codec, 1, Counted::their_parts, [](auto, std::uint32_t position) {
    const std::uint32_t row = position / width;
    const std::uint32_t sent = row < data_rows ? row + row / 12 : (row - data_rows) * 13 + 12;
    return sent * width + position % width;
  });
}

}  // namespace

void register_dvd(Registry& registry) {
  registry.add_codec({"dvd",
                      "the DVD's code; a product of rs(182,172) rows and rs(208,192) columns",
                      {},
                      {"dvd"},
                      2},
                     make_dvd);
}

}  // namespace fecsim
