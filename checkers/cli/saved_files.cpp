#include "checkers/cli/saved_files.hpp"

#include <algorithm>
#include <cctype>
#include <fstream>
#include <string_view>

#include "checkers/reports/counterexamples/excerpt.hpp"
#include "checkers/reports/markup/escape.hpp"

namespace joinable::cli {
namespace {

constexpr std::string_view saved_suffix = ".counterexample";

}  // namespace

std::string counterexample_stem(const std::string& input) {
  constexpr std::size_t longest = 50;
  std::string stem =
      markup::abridged(markup::one_line(std::filesystem::path(input).stem().string()), longest);
  std::ranges::replace_if(
      stem, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0 && c != '-'; }, '_');
  stem = input == "-" ? "stdin" : stem.starts_with('-') ? "_" + stem : stem;
  return stem.append(saved_suffix);
}

std::string stem_of_saved_name(const std::filesystem::path& path) {
  std::string stem = path.stem();
  const std::size_t dash = stem.find_last_not_of("0123456789");
  if (dash != std::string::npos && dash + 1 < stem.size() && stem[dash] == '-') {
    stem.resize(dash);
  }
  const bool has_saved_ending = path.extension() == ".inet" || path.extension() == ".svg";
  return has_saved_ending && stem.ends_with(saved_suffix) ? stem : "";
}

bool is_saved_counterexample(const std::filesystem::path& path) {
  if (stem_of_saved_name(path).empty()) {
    return false;
  }
  std::string start(counterexamples::first_words.size(), '\0');
  std::ifstream(path).read(start.data(), static_cast<std::streamsize>(start.size()));
  return start == counterexamples::first_words;
}

}  // namespace joinable::cli
