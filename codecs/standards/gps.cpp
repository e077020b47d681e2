#include <array>

#include "fecsim/codecs/bounded/matrix_code.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"

// The navigation words of GPS, IS-GPS-200, and the time of interval of L1C, IS-GPS-800.
namespace fecsim {
namespace {

/// Row i has the n low bits of the word whose message has only bit i set, the top one first.
template <typename WordOf>
StandardForm form_of_rows(std::uint32_t n, std::uint32_t k, const WordOf& word_of) {
  FieldMatrix rows(k, n);
  for (std::uint32_t row = 0; row < k; ++row) {
    const std::uint64_t word = word_of(std::uint32_t{1} << (k - 1 - row));
    for (std::uint32_t i = 0; i < n; ++i) rows[row][i] = word >> (n - 1 - i) & 1;
  }
  return StandardForm::from_generator(std::make_shared<const Field>(1), rows).value();
}

/// The message is the last two bits of the word before, and 24 bits of data.
std::uint64_t lnav_word(std::uint32_t message) {
  constexpr std::array<std::uint32_t, 6> equations{0xBB1F3480, 0x5D8F9A40, 0xAEC7CD00,
                                                   0x5763E680, 0x6BB1F340, 0x8B7A89C0};
  const bool inverts_data = (message >> 24 & 1) != 0;
  std::uint64_t word = message ^ (inverts_data ? 0xFFFFFF : 0);
  for (const std::uint32_t equation : equations)
    word = word << 1 | __builtin_parity(message << 6 & equation);
  return word;
}

std::uint64_t toi_word(std::uint32_t message) {
  constexpr std::uint64_t taps = 0b11111001;  // s(i) to s(i+4), and s(i+7)
  std::uint64_t sequence = message & 0xFF;
  for (int length = 8; length < 51; ++length)
    sequence = sequence << 1 | __builtin_parityll(sequence & taps);
  return message >> 8 != 0 ? ~sequence : sequence;
}

}  // namespace

void register_gps(Registry& registry) {
  add_binary_code(
      registry, {"gps-lnav", "a GPS navigation word; (32,26), detects only", {}, {"gps-lnav"}},
      [](Arguments&) { return make_matrix_code(form_of_rows(32, 26, lnav_word), 4, 0); });
  add_binary_code(
      registry,
      {"gps-toi", "the time of GPS L1C; (52,9), of distance 20", {radius_parameter()}, {"gps-toi"}},
      [](Arguments& arguments) {
        return take_matrix_code(arguments, form_of_rows(52, 9, toi_word));
      });
}

}  // namespace fecsim
