#include "checkers/cli/inputs.hpp"

#include <algorithm>
#include <filesystem>
#include <new>
#include <set>
#include <system_error>

#include "checkers/cli/console.hpp"
#include "checkers/cli/options.hpp"
#include "checkers/smt/solver.hpp"

namespace joinable::cli {
namespace {

/// A file to read, or a folder with the reason that it gave none.
struct Input {
  std::string path;
  std::string fault;
};

bool is_rule_file(const std::filesystem::path& path) {
  return path.extension() == ".inet" || path.extension() == ".in" || path.extension() == ".ari";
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
    } else if (is_rule_file(entry.path()) && !entry.is_other(fault)) {
      found.push_back({entry.path().string(), {}});
    }
  }
}

std::vector<Input> list_inputs(const std::vector<std::string>& paths) {
  std::vector<Input> inputs;
  for (const std::string& path : paths) {
    std::error_code ignored;
    if (path == "-" || !std::filesystem::is_directory(path, ignored)) {
      inputs.push_back({path, {}});
      continue;
    }
    const std::size_t before = inputs.size();
    collect_rule_files(path, inputs);
    if (inputs.size() == before) {
      inputs.push_back({path, "this folder has no rule files (.inet, .in or .ari)"});
    }
  }
  return inputs;
}

}  // namespace

Document read_input(const std::string& path) {
  Document document = read_file(path);
  std::ranges::for_each(document.warnings, print_diagnostic);
  return document;
}

void for_each_input(const Arguments& arguments,
                    const std::function<void(reports::CheckedFile)>& visit) {
  std::set<std::string> seen;
  for (const Input& input : list_inputs(arguments.operands)) {
    if (!seen.insert(input.path).second) {
      continue;
    }
    clear_progress();
    reports::CheckedFile file{.path = input.path};
    attempt(file, {.file = input.path}, [&] {
      if (!input.fault.empty()) {
        throw InputError({.file = input.path}, input.fault);
      }
      if (input.path != "-") {
        show_progress("reading " + input.path);
      }
      Document document = read_file(input.path);
      file.document = std::make_shared<const Document>(std::move(document));
      file.diagnostics = file.document->warnings;
    });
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
