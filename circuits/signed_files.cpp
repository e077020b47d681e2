#include "fecsim/circuits/signed_files.hpp"

#include <fmt/format.h>

#include "fecsim/circuits/hdl/layout.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/core/support/files.hpp"

namespace fecsim {
namespace {

std::string checksum_of(std::string_view rest) {
  return "Checksum of the rest: " + content_hash(rest);
}

}  // namespace

std::string signed_file(std::string_view comment_marker, const std::string& generator,
                        const std::string& header, const std::string& body) {
  const std::string rest = hdl::comment_lines(comment_marker, header) + '\n' + body;
  return fmt::format("{} Written by {}. {}\n", comment_marker, generator, checksum_of(rest)) + rest;
}

void require_untouched(const std::string& path) {
  require_writable(path);
  if (!has_content(path)) return;
  const std::string bytes = read_file(path, std::size_t{1} << 31);
  const std::string_view text = bytes;
  const std::size_t end = text.find('\n');
  if (end == std::string_view::npos ||
      !text.substr(0, end).ends_with(checksum_of(text.substr(end + 1)))) {
    throw InputError(
        path + ": exists, and is not as fecsim wrote it; move it away, or choose another name");
  }
}

}  // namespace fecsim
