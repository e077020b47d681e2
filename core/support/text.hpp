#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Names and numbers as users write them.
namespace fecsim {

std::string_view trim(std::string_view text);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);
/// Undoes what a word processor does to quotes, minus signs and spaces.
std::string untypeset(std::string text);
/// Cuts text that is too long to quote in a message.
std::string abbreviate(std::string_view text, std::size_t max_bytes = 120);
/// Replaces control characters, which could break a line or steer a terminal, with spaces.
std::string printable(std::string_view text);
/// As text within HTML or XML, also in a quoted attribute.
std::string escape_markup(std::string_view text);
/// The lines, without their line ends.
std::vector<std::string_view> split_lines(std::string_view text);
/// What stands between runs of the separators.
std::vector<std::string_view> split_words(std::string_view text,
                                          std::string_view separators = " \t\r\n");

/// Lower case without spaces, '-' and '_': the form in which names are compared.
std::string fold_name(std::string_view name);
std::optional<std::size_t> find_name(std::string_view name, const std::vector<std::string>& names);
/// "did you mean 'x'?" if one of the names is close, and otherwise the list of them.
std::string suggest(std::string_view name, const std::vector<std::string>& names);
/// The place of the name. Throws InputError, with a suggestion, for an unknown one of this `kind`.
std::size_t look_up_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string>& names);

/// A finite decimal number.
std::optional<double> parse_real(std::string_view text);
/// A whole number, also as 0x11D or 1e10.
std::optional<std::uint64_t> parse_count(std::string_view text);
std::optional<std::int64_t> parse_integer(std::string_view text);

/// 1234567 as "1,234,567".
std::string with_thousands(std::uint64_t count);

}  // namespace fecsim
