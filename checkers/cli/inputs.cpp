#include "checkers/cli/inputs.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <filesystem>
#include <iterator>
#include <new>
#include <optional>
#include <set>
#include <system_error>

#include "checkers/cli/console.hpp"
#include "checkers/cli/options.hpp"
#include "checkers/cli/saved_files.hpp"
#include "checkers/smt/solver.hpp"
#include "lib/formats/other_languages.hpp"
#include "lib/formats/read.hpp"
#include "lib/formats/text/source_text.hpp"

namespace joinable::cli {
namespace {

/// A file to read, or a folder with the reason that it gave none.
struct Input {
  std::string path;
  std::string fault;
};

/// Whether the name is like those of the templates that build tools fill in: `config.h.in`.
bool has_template_name(const std::filesystem::path& path) {
  constexpr std::array<std::string_view, 9> bare_names = {"config",   "configure",    "constraints",
                                                          "doxyfile", "gnumakefile",  "makefile",
                                                          "manifest", "requirements", "version"};
  std::string stem = path.stem().string();
  std::ranges::transform(stem, stem.begin(), [](unsigned char c) { return std::tolower(c); });
  return path.stem().has_extension() || std::ranges::find(bare_names, stem) != bare_names.end();
}

/// A name alone does not settle it, since `sort.v2.in` may be a program, and a program that is
/// passed over would hide its faults. So the text must also be unlike Inpla's.
bool is_build_template(const std::filesystem::path& path) {
  if (!has_template_name(path)) {
    return false;
  }
  if (has_rule_ending(path.stem())) {
    return true;
  }
  std::optional<std::string> text;
  try {
    text = load_file(path.string());
    return read_text(*text, path.string()).system.rules.empty() &&
           text->find('~') == std::string::npos;
  } catch (const Error&) {
    return text && (text->find_first_of("~;") == std::string::npos ||
                    looks_foreign({path.string(), *text}, Language::inpla));
  }
}

bool is_rule_file(const std::filesystem::path& path) {
  return has_rule_ending(path) &&
         (language_of(path.string()) != Language::inpla || !is_build_template(path));
}

/// Hidden entries are left out, and links to folders are not followed, so the walk ends.
void collect_rule_files(const std::filesystem::path& folder, std::vector<Input>& found) {
  std::error_code fault;
  std::vector<std::filesystem::directory_entry> entries;
  for (std::filesystem::directory_iterator entry(folder, fault), end; !fault && entry != end;
       entry.increment(fault)) {
    entries.push_back(*entry);
  }
  if (fault) {
    found.push_back({folder.string(), "cannot read this folder: " + fault.message()});
  }
  std::ranges::sort(entries, std::less<>());
  for (const std::filesystem::directory_entry& entry : entries) {
    if (entry.path().filename().string().starts_with('.')) {
      continue;
    }
    if (entry.is_directory(fault)) {
      if (!entry.is_symlink(fault)) {
        collect_rule_files(entry.path(), found);
      }
    } else if (!entry.is_other(fault) && is_rule_file(entry.path())) {
      found.push_back({entry.path().string(), {}});
    }
  }
}

/// Drops from the files under `folder` the counterexamples that an earlier run saved in `saved`.
/// If that is the very folder to check, it drops only those that this run would save again.
void drop_own_output(const std::filesystem::path& folder, const std::filesystem::path& saved,
                     std::vector<Input>& found) {
  std::error_code ignored;
  const bool is_asked_for = std::filesystem::equivalent(folder, saved, ignored);
  std::set<std::string> stems;
  for (const Input& input : found) {
    stems.insert(counterexample_stem(input.path));
  }
  std::erase_if(found, [&](const Input& input) {
    const std::filesystem::path path = input.path;
    return std::filesystem::equivalent(path.parent_path(), saved, ignored) &&
           (!is_asked_for || stems.contains(stem_of_saved_name(path))) &&
           is_saved_counterexample(path);
  });
}

std::vector<Input> list_inputs(const Arguments& arguments) {
  std::vector<Input> inputs;
  for (const std::string& path : arguments.operands) {
    std::error_code ignored;
    if (path == "-" || !std::filesystem::is_directory(path, ignored)) {
      inputs.push_back({path, {}});
      continue;
    }
    std::vector<Input> found;
    collect_rule_files(path, found);
    if (arguments.has(option::counterexamples)) {
      drop_own_output(path, arguments.text(option::counterexamples), found);
    }
    if (found.empty()) {
      found.push_back({path, "this folder has no rule files (.inet, .in or .ari)"});
    }
    std::ranges::move(found, std::back_inserter(inputs));
  }
  return inputs;
}

/// A claim may suit one file and not another, so its errors are told as errors of the file.
void assert_claims(Document& document, const std::vector<std::string>& claims) {
  try {
    replace_claims(document, claims);
  } catch (const InputError& error) {
    std::vector<Diagnostic> errors = error.diagnostics();
    for (Diagnostic& fault : errors) {
      if (std::ranges::find(document.sources, fault.where.file, &Source::path) ==
          document.sources.end()) {
        fault = {.where = {document.sources.front().path},
                 .message = "in --assert" +
                            (fault.source_line.empty() ? "" : " '" + fault.source_line + "'") +
                            ": " + fault.message};
      }
    }
    throw InputError(std::move(errors));
  }
}

reports::CheckedFile read_checked_file(const Input& input, const Arguments& arguments,
                                       const OutputGuard& guard) {
  reports::CheckedFile file{.path = input.path};
  const auto load = [&](const std::string& path) {
    std::string bytes = guard(path);
    if (path == input.path) {
      file.line_end = line_end_of(bytes);
    }
    return bytes;
  };
  attempt(file, {.file = input.path}, [&] {
    if (!input.fault.empty()) {
      throw InputError({.file = input.path}, input.fault);
    }
    if (input.path == "-") {
      clear_progress();
    } else {
      show_progress("reading " + input.path);
    }
    Document document = read_file(input.path, load);
    assert_claims(document, arguments.texts(option::assertion));
    file.document = std::make_shared<const Document>(std::move(document));
    file.diagnostics = file.document->warnings;
  });
  return file;
}

}  // namespace

Document read_input(const Arguments& arguments, Prints prints) {
  Document document = read_file(arguments.operands.front(), OutputGuard(arguments, prints));
  std::ranges::for_each(document.warnings, print_diagnostic);
  return document;
}

void for_each_input(const Arguments& arguments,
                    const std::function<void(reports::CheckedFile)>& visit) {
  const std::vector<Input> inputs = list_inputs(arguments);
  std::vector<std::string> paths;
  std::ranges::transform(inputs, std::back_inserter(paths), &Input::path);
  const OutputGuard guard(arguments, Prints::report, paths);
  std::set<std::string> seen;
  std::vector<reports::CheckedFile> files;
  for (const Input& input : inputs) {
    if (seen.insert(input.path).second) {
      files.push_back(read_checked_file(input, arguments, guard));
    }
  }
  for (reports::CheckedFile& file : files) {
    clear_progress();
    visit(std::move(file));
  }
}

bool attempt(reports::CheckedFile& file, const Location& where, const std::function<void()>& work) {
  const auto add_error = [&](std::string message, std::string code = {}) {
    file.diagnostics.push_back(
        {.where = where, .message = std::move(message), .code = std::move(code)});
  };
  try {
    work();
    return true;
  } catch (const Clash&) {
    throw;
  } catch (const InputError& error) {
    std::ranges::copy(error.diagnostics(), std::back_inserter(file.diagnostics));
  } catch (const LimitError& error) {
    add_error(std::string("this is beyond ") + error.what());
  } catch (const smt::MissingSolver& error) {
    add_error(error.what(), reports::missing_solver_code);
  } catch (const std::bad_alloc&) {
    add_error("out of memory");
  } catch (const std::exception& error) {
    add_error(std::string("internal fault: ") + error.what(), reports::internal_fault_code);
  }
  return false;
}

}  // namespace joinable::cli
