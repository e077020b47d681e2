#pragma once

#include <functional>
#include <string>

#include "fecsim/circuits/logic/diagnosis.hpp"
#include "fecsim/core/parameter.hpp"

namespace fecsim {

inline constexpr std::uint32_t max_circuit_bits = 1U << 16;

/// The locator is the decoder from the received word to the error vector, without its flags.
enum class CircuitPart : std::uint8_t { decoder, encoder, locator };

/// In the order of the enumerations. The first is the default.
std::vector<std::string> part_names();
std::vector<std::string> form_names();
std::string to_string(CircuitPart part);
std::string to_string(hdl::Form form);

/// The circuits of a code.
class CodeCircuits {
 public:
  /// Throws InputError if there is no circuit that does exactly what this codec does.
  explicit CodeCircuits(NamedCodec code);

  const NamedCodec& code() const { return code_; }
  /// Whether the form makes a difference.
  bool has_forms(CircuitPart part) const;
  /// An identifier that tells this code from others, such as secded_72_64_hsiao.
  std::string default_name() const;

  /// The module NAME_PART.
  hdl::Module build(CircuitPart part, hdl::Form form, const std::string& name) const;

 private:
  using Diagnoser = std::function<hdl::Diagnosis(hdl::Module&, const hdl::Expression&, hdl::Form)>;

  Diagnoser choose_diagnoser() const;
  Words checks() const;
  void add_encoder(hdl::Module& circuit) const;
  void add_decoder(hdl::Module& circuit, CircuitPart part, hdl::Form form) const;

  NamedCodec code_;
  Diagnoser diagnose_;
};

}  // namespace fecsim
