#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "fecsim/codecs/lookup/short_checks.hpp"

namespace fecsim {

/// Bounded-distance decoding of up to two errors by one look-up of the syndrome, for short codes.
class PairTable {
 public:
  static constexpr std::uint32_t max_length = 256;
  static constexpr std::uint32_t max_check_bits = 16;

  /// For a code that corrects `radius` errors. The checks must outlive it.
  PairTable(const ShortChecks& checks, std::uint32_t radius);

  /// For errors alone.
  std::unique_ptr<SparseDecoder> make_sparse_decoder() const;
  /// Batches with erasures go to the other decoder.
  std::unique_ptr<Decoder> make_decoder(std::unique_ptr<Decoder> for_erasures) const;

 private:
  class Sparse;

  struct Entry {
    std::uint8_t count = 0;
    Status status = Status::failed;
    std::uint8_t first = 0;
    std::uint8_t second = 0;
  };

  const ShortChecks& checks_;
  std::vector<Entry> entries_;  // by syndrome
};

}  // namespace fecsim
