#pragma once

#include <string>
#include <string_view>

// Designers keep their own sources beside generated ones, under the same extensions, and edit both.
// So a generated file carries a checksum, by which a later run knows that it may replace it.
namespace fecsim {

/// The body, below comments that name the generator and hold the checksum and the header.
std::string signed_file(std::string_view comment_marker, const std::string& generator,
                        const std::string& header, const std::string& body);

/// Throws InputError unless the file can be written, and is new, empty, or signed and unchanged.
void require_untouched(const std::string& path);

}  // namespace fecsim
