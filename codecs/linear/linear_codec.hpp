#pragma once

#include <cstdint>
#include <memory>

#include "fecsim/codecs/algebra/field.hpp"
#include "fecsim/core/codec.hpp"

namespace fecsim {

/// A linear code whose decoder works from the syndrome, so that one decoder for sparse
/// words serves plain words too.
class LinearCodec : public Codec {
 public:
  using Codec::Codec;

  /// If the code is systematic and adds by XOR, this subtracts from each word the codeword with the
  /// same message. That leaves its syndrome as it was, and non-zero symbols only among the checks.
  std::unique_ptr<Decoder> make_decoder() const override;
  std::unique_ptr<SparseDecoder> make_sparse_decoder() const override = 0;
};

/// A binary one, which gets erasure decoding on top of its decoder for errors.
class BinaryLinearCodec : public LinearCodec {
 public:
  using LinearCodec::LinearCodec;

  std::unique_ptr<SparseDecoder> make_sparse_decoder() const final;

 protected:
  /// It never meets an erasure.
  virtual std::unique_ptr<SparseDecoder> make_error_decoder() const = 0;
};

/// Describes a BinaryLinearCodec that finds the codeword within `radius`, or else fails.
CodeInfo bounded_distance_code(std::uint32_t n, std::uint32_t k, std::uint32_t distance,
                               std::uint32_t radius,
                               std::vector<std::uint32_t> message_positions = {});

/// The same for a code over any field, whose decoder fills as many erasures as the distance allows.
CodeInfo bounded_distance_code(const Field& symbols, std::uint32_t n, std::uint32_t k,
                               std::uint32_t distance, std::uint32_t radius);

/// Lets a decoder give the errors that it finds, to be subtracted in the code's alphabet.
std::unique_ptr<SparseDecoder> subtracting_errors(const CodeInfo& code,
                                                  std::unique_ptr<SparseDecoder> finder);

/// Sets the last bit of each word of an extended code, so that its weight is even.
void add_parity_bits(Words& words);

/// Throws InputError if the rank of H has left `k` at zero.
void require_message_bits(std::size_t k);

/// The status after `num_corrections` changes that are `valid` or not, without a branch.
constexpr Status status_of(bool valid, std::size_t num_corrections) {
  static_assert(Status{0} == Status::clean && Status{1} == Status::corrected &&
                Status{2} == Status::failed);
  return static_cast<Status>(2 - unsigned{valid} -
                             (unsigned{valid} & unsigned{num_corrections == 0}));
}

}  // namespace fecsim
