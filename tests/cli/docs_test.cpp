#include <algorithm>
#include <cctype>
#include <filesystem>
#include <set>

#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/core/support/text.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

std::vector<std::string> code_blocks(const std::string& page, const std::string& language) {
  const std::string text = contents(source_path(page));
  const std::string fence = "```" + language + '\n';
  std::vector<std::string> blocks;
  for (std::size_t at = 0; (at = text.find(fence, at)) != std::string::npos;) {
    at += fence.size();
    blocks.push_back(text.substr(at, text.find("```", at) - at));
  }
  return blocks;
}

/// The first two make the files that later ones read.
std::vector<std::string> doc_pages() {
  std::vector<std::string> pages{"README.md", "docs/experiments.md"};
  for (const auto& entry : std::filesystem::recursive_directory_iterator(source_path("docs"))) {
    const std::string page = entry.path().string().substr(source_path("").size());
    if (page.ends_with(".md") && page != pages[1]) pages.push_back(page);
  }
  std::sort(pages.begin() + 2, pages.end());
  return pages;
}

/// As GitHub makes them of the headings.
std::set<std::string> anchors_of(const std::string& path) {
  std::set<std::string> anchors;
  const std::string text = contents(path);
  for (const std::string_view line : split_lines(text)) {
    if (!line.starts_with('#')) continue;
    std::string anchor;
    for (const unsigned char letter : line.substr(line.find(' ') + 1)) {
      if (std::isalnum(letter) != 0 || letter == '_')
        anchor += static_cast<char>(std::tolower(letter));
      if (letter == ' ' || letter == '-') anchor += '-';
    }
    anchors.insert(anchor);
  }
  return anchors;
}

TEST(Docs, LinksLeadSomewhereAndReachEveryPage) {
  namespace fs = std::filesystem;
  std::set<fs::path> reached{fs::canonical(source_path("README.md"))};
  for (const std::string& page : doc_pages()) {
    const fs::path path = fs::canonical(source_path(page));
    const std::string text = contents(path);
    for (std::size_t at = 0; (at = text.find("](", at)) != std::string::npos;) {
      at += 2;
      const std::string link = text.substr(at, text.find(')', at) - at);
      if (link.starts_with("https://")) continue;
      const std::size_t hash = link.find('#');
      const fs::path target =
          hash == 0 ? path : fs::weakly_canonical(path.parent_path() / link.substr(0, hash));
      EXPECT_TRUE(fs::exists(target) &&
                  (hash == std::string::npos || anchors_of(target).contains(link.substr(hash + 1))))
          << page << " links to " << link;
      if (target != path) reached.insert(target);
    }
  }
  for (const std::string& page : doc_pages())
    EXPECT_TRUE(reached.contains(fs::canonical(source_path(page)))) << "nothing links to " << page;
}

// Each stands alone. Its `text` blocks, and the rates that it quotes as `1.23e-04`, are in the
// output.
TEST(Docs, WalkthroughsPrintWhatTheySay) {
  for (const std::string page : {"docs/walkthroughs/memory.md", "docs/walkthroughs/radio.md"}) {
    const Scratch scratch;
    const ProcessResult result = run_shell("exec 2>&1\n" + join(code_blocks(page, "sh"), ""));
    ASSERT_EQ(result.status, 0) << result.output;
    const std::string text = contents(source_path(page));
    const std::string shown = join(code_blocks(page, "text"), "");
    std::vector<std::string_view> claims = split_words(shown, "\n");
    for (const std::string_view part : split_words(text, "`")) {
      if (part.find("e-") != std::string_view::npos &&
          part.find_first_not_of("0123456789.e-<") == std::string_view::npos)
        claims.push_back(part);
    }
    EXPECT_GE(claims.size(), 5U) << page;
    for (const std::string_view claim : claims)
      EXPECT_THAT(result.output, HasSubstr(std::string(claim))) << page;
  }
}

// Blocks marked `sh` are run as they stand, page after page in one folder.
TEST(Docs, SlowTheCommandsAndSnippetsRun) {
  const Scratch scratch;
  write_file("double.toml", code_blocks("docs/experiments.md", "toml").at(0));
  for (const std::string& page : doc_pages()) {
    if (page.starts_with("docs/walkthroughs/")) continue;
    for (const std::string& block : code_blocks(page, "sh")) {
      const ProcessResult result = run_shell(block);
      EXPECT_EQ(result.status, 0) << block << result.errors;
    }
  }
  const ProcessResult python = run_python(code_blocks("docs/file-format.md", "python").at(0));
  EXPECT_THAT(python.output, testing::StartsWith("bch(255,239) [4.  4.5 5.  5.5 6.  6.5 7. ] ["))
      << python.errors;
}

}  // namespace
}  // namespace fecsim::test
