#include <filesystem>

#include "fecsim/core/support/file_writing.hpp"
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

// Blocks marked `sh` are run as they stand, page after page in one folder.
TEST(Docs, SlowTheCommandsAndSnippetsRun) {
  const Scratch scratch;
  write_file("double.toml", code_blocks("docs/experiments.md", "toml").at(0));
  std::vector<std::string> pages{"README.md", "docs/experiments.md"};
  for (const auto& entry : std::filesystem::directory_iterator(source_path("docs"))) {
    const std::string page = "docs/" + entry.path().filename().string();
    if (page.ends_with(".md") && page != pages[1]) pages.push_back(page);
  }
  for (const std::string& page : pages) {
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
