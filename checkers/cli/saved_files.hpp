// The names of the files that --counterexamples saves, and how a later run knows them again.
#pragma once

#include <filesystem>
#include <string>

namespace joinable::cli {

/// "rules.counterexample" for "dir/rules.inet", in characters that are safe in a shell and in an
/// archive. The saved files add "-2" and so on from the second, and then ".inet" or ".svg".
std::string counterexample_stem(const std::string& input);
/// "rules.counterexample" for "out/rules.counterexample-2.svg". Empty if no saved file has such a
/// name.
std::string stem_of_saved_name(const std::filesystem::path& path);
/// Whether the file has both the name and the first words of a saved rule file.
bool is_saved_counterexample(const std::filesystem::path& path);

}  // namespace joinable::cli
