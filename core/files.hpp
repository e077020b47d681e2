#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace fecsim {

/// The bytes of a file. Throws InputError if it cannot be read or is larger than `max_bytes`.
std::string read_file(const std::string& path, std::size_t max_bytes);

/// Such as "xxh64:ef46db3751d8e999", with the digits that xxhsum prints.
std::string content_hash(std::string_view bytes);

/// Whether it exists and is not empty.
bool has_content(const std::string& path);

/// Text as UTF-8 with '\n' line ends. It may come with a byte-order mark, as UTF-16 or UTF-32, with
/// CR or CRLF, or in Windows-1252, which is assumed when it is not valid UTF-8.
std::string decode_text(std::string_view bytes);

/// read_file and decode_text in one, with the path in any error.
std::string read_text_file(const std::string& path, std::size_t max_bytes);

/// Replaces the file in one step, by way of a temporary file beside it: after a crash or a full
/// disk, the old content is still there.
void write_file(const std::string& path, std::string_view bytes);

/// Throws InputError if write_file could not create this file.
void require_writable(const std::string& path);

/// The same, and also if the file exists with another extension, and so is not ours to replace.
void require_replaceable(const std::string& path, std::string_view extension);

/// Throws unless the disk takes a file of this size beside `path`.
void require_room(const std::string& path, std::size_t bytes);

/// Removes what write_file left when it was killed. Only for the holder of a lock on `path`.
void remove_leftovers(const std::string& path);

/// The file that writing to `path` replaces: a symbolic link stays and its target changes.
std::string write_target(const std::string& path);

}  // namespace fecsim
