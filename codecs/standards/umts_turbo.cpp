#include <algorithm>
#include <numeric>

#include "fecsim/codecs/turbo/turbo_codec.hpp"

// 3GPP TS 25.212, 4.2.3.2.3: the message is written in rows, each row and then the rows are
// permuted, and it is read by columns.
namespace fecsim {
namespace {

std::uint32_t next_prime(std::uint32_t from) {
  const auto has_divisor = [](std::uint32_t number) {
    for (std::uint32_t divisor = 2; divisor * divisor <= number; ++divisor) {
      if (number % divisor == 0) return true;
    }
    return false;
  };
  while (has_divisor(from)) ++from;
  return from;
}

/// Of the least primitive root, from the 0th on.
std::vector<std::uint32_t> powers_modulo(std::uint32_t prime) {
  for (std::uint32_t root = 2;; ++root) {
    std::vector<std::uint32_t> powers{1};
    while (powers.back() * root % prime != 1) powers.push_back(powers.back() * root % prime);
    if (powers.size() == prime - 1) return powers;
  }
}

std::vector<std::uint32_t> umts_row_order(std::uint32_t k, std::uint32_t rows) {
  if (rows < 20) {
    std::vector<std::uint32_t> order(rows);
    std::iota(order.rbegin(), order.rend(), 0);
    return order;
  }
  if ((k >= 2281 && k <= 2480) || (k >= 3161 && k <= 3210))
    return {19, 9, 14, 4, 0, 2, 5, 7, 12, 18, 16, 13, 17, 15, 3, 1, 6, 11, 8, 10};
  return {19, 9, 14, 4, 0, 2, 5, 7, 12, 18, 10, 8, 13, 17, 3, 1, 16, 6, 15, 11};
}

Permutation umts_interleaver(std::uint32_t k) {
  const bool is_special = k >= 481 && k <= 530;
  const std::uint32_t rows = k < 160 ? 5 : k <= 200 || is_special ? 10 : 20;
  const std::uint32_t least_columns = (k + rows - 1) / rows;
  const std::uint32_t prime = is_special ? 53 : next_prime(least_columns - 1);
  const std::uint32_t columns = is_special ? 53 : std::max(least_columns, prime - 1);
  const std::vector<std::uint32_t> powers = powers_modulo(prime);

  std::vector<std::vector<std::uint32_t>> within(rows);
  std::uint32_t stride = 1;
  for (std::vector<std::uint32_t>& row : within) {
    for (std::uint32_t j = 0; j < prime - 1; ++j)
      row.push_back(powers[j * stride % (prime - 1)] - (columns == prime - 1 ? 1 : 0));
    row.insert(row.end(), {0, prime});
    do {
      stride = next_prime(std::max(stride + 1, 7U));
    } while ((prime - 1) % stride == 0);
  }
  if (columns == prime + 1 && k == rows * columns) std::swap(within[0][0], within[0][prime]);

  const std::vector<std::uint32_t> row_order = umts_row_order(k, rows);
  Permutation order;
  for (std::uint32_t j = 0; j < columns; ++j) {
    for (std::uint32_t i = 0; i < rows; ++i) order.push_back(columns * row_order[i] + within[i][j]);
  }
  std::erase_if(order, [k](std::uint32_t position) { return position >= k; });
  return order;
}

}  // namespace

void register_umts_turbo(Registry& registry) {
  registry.add_codec({"umts-turbo",
                      "one code block of UMTS; 3GPP TS 25.212, before rate matching",
                      with_turbo_decoder({Parameter::integer("k", 40, 5114, "message bits")}),
                      {"umts-turbo(k=90)"}},
                     [](Arguments& arguments) {
                       TurboCode code(013, {{{015}, {015}}}, umts_interleaver(arguments.size("k")));
                       code.send_in_turn();
                       return make_turbo_codec(std::move(code), arguments);
                     });
}

}  // namespace fecsim
