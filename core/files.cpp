#include "fecsim/core/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>
#include <optional>
#include <random>

#include "fecsim/core/error.hpp"
#include "fecsim/core/text.hpp"

namespace fecsim {
namespace {

using namespace std::string_view_literals;

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string input(bytes);
  std::string output(3 * bytes.size(), '\0');
  char* in = input.data();
  char* out = output.data();
  std::size_t in_left = input.size();
  std::size_t out_left = output.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) return std::nullopt;
  output.resize(output.size() - out_left);
  return output;
}

const char* detect_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.size() < 2) return "UTF-8";
  // Without a mark, UTF-16 shows in the zero half of its first letter.
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
  return "UTF-8";
}

std::string temporary_beside(const std::string& path) {
  return fmt::format("{}.{:08x}.tmp", path, std::random_device()());
}

bool write_and_sync(const std::string& path, std::string_view bytes) {
  const File file(std::fopen(path.c_str(), "wbxe"));
  return file && std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size() &&
         std::fflush(file.get()) == 0 && fsync(fileno(file.get())) == 0;
}

}  // namespace

std::string read_file(const std::string& path, std::size_t max_bytes) {
  const auto refuse = [&] {
    throw InputError(fmt::format("{}: cannot read: {}", path, std::strerror(errno)));
  };
  const File file(std::fopen(path.c_str(), "rbe"));
  if (!file) refuse();
  const auto require_small = [&](std::uintmax_t size) {
    if (size <= max_bytes) return;
    throw InputError(fmt::format("{}: larger than the limit of {} MiB", path, max_bytes >> 20));
  };
  if (has_content(path)) require_small(std::filesystem::file_size(path));
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    require_small(bytes.size());
  }
  if (std::ferror(file.get()) != 0) refuse();
  return bytes;
}

std::string content_hash(std::string_view bytes) {
  return fmt::format("xxh64:{:016x}", XXH64(bytes.data(), bytes.size(), 0));
}

bool has_content(const std::string& path) {
  std::error_code error;
  return std::filesystem::file_size(path, error) > 0 && !error;
}

std::string decode_text(std::string_view bytes) {
  const char* encoding = detect_encoding(bytes);
  auto text = to_utf8(bytes, encoding);
  if (!text && encoding == "UTF-8"sv) text = to_utf8(bytes, "WINDOWS-1252");
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError("not text in UTF-8, UTF-16 or Windows-1252");
  }
  const std::string unmarked = replace_all(*text, "\uFEFF", "");
  return replace_all(replace_all(unmarked, "\r\n", "\n"), "\r", "\n");
}

std::string read_text_file(const std::string& path, std::size_t max_bytes) {
  const std::string bytes = read_file(path, max_bytes);
  return blaming(path, [&] { return decode_text(bytes); });
}

std::string write_target(const std::string& path) {
  constexpr int max_links = 40;
  std::filesystem::path target = path;
  std::error_code error;
  for (int links = 0; links < max_links && std::filesystem::is_symlink(target, error); ++links) {
    target = target.parent_path() / std::filesystem::read_symlink(target);
  }
  return target;
}

void write_file(const std::string& path, std::string_view bytes) {
  const std::string target = write_target(path);
  const std::string temporary = temporary_beside(target);
  const bool written = write_and_sync(temporary, bytes);
  if (struct stat old = {}; written && stat(target.c_str(), &old) == 0) {
    chmod(temporary.c_str(), old.st_mode & ACCESSPERMS);
  }
  if (!written || std::rename(temporary.c_str(), target.c_str()) != 0) {
    const int cause = errno;
    std::remove(temporary.c_str());
    throw std::runtime_error(fmt::format("{}: cannot write: {}", path, std::strerror(cause)));
  }
}

void require_writable(const std::string& path) {
  if (path.empty()) throw InputError("the name of the output file is empty");
  const std::string target = write_target(path);
  struct stat old = {};
  const bool exists = stat(target.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    throw InputError(fmt::format("{}: cannot write: not a regular file", path));
  }
  const std::string temporary = temporary_beside(target);
  if ((exists && access(target.c_str(), W_OK) != 0) ||
      !File(std::fopen(temporary.c_str(), "wbxe"))) {
    throw InputError(fmt::format("{}: cannot write: {}", path, std::strerror(errno)));
  }
  std::remove(temporary.c_str());
}

void require_replaceable(const std::string& path, std::string_view extension) {
  require_writable(path);
  if (std::filesystem::exists(path) && !path.ends_with(extension)) {
    throw InputError(
        fmt::format("{}: exists and is not an {} file; choose another name", path, extension));
  }
}

void require_room(const std::string& path, std::size_t bytes) {
  const std::string temporary = temporary_beside(write_target(path));
  const bool fits = write_and_sync(temporary, std::string(bytes, '?'));
  const int cause = errno;
  std::remove(temporary.c_str());
  if (!fits)
    throw std::runtime_error(fmt::format("{}: cannot write: {}", path, std::strerror(cause)));
}

void remove_leftovers(const std::string& path) {
  const std::filesystem::path target = std::filesystem::absolute(write_target(path));
  const std::string prefix = target.filename().string() + '.';
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(target.parent_path(), error)) {
    const std::string name = entry.path().filename();
    if (name.starts_with(prefix) &&
        name.find_first_not_of("0123456789abcdef", prefix.size()) == prefix.size() + 8 &&
        name.substr(prefix.size() + 8) == ".tmp") {
      std::filesystem::remove(entry, error);
    }
  }
}

}  // namespace fecsim
