// The options that several commands share. An option of one command stands in that command's file.
#pragma once

#include <array>

#include "checkers/cli/command.hpp"
#include "checkers/search/options.hpp"

namespace joinable::cli {

namespace option {
inline constexpr Option format{"format", "text|json|sarif|junit|github",
                               "the form of the report (default: text)"};
/// For the commands that give no verdicts.
inline constexpr Option text_or_json{"format", "text|json",
                                     "the form of the output (default: text)"};
inline constexpr Option output{"output", "FILE", "write to FILE instead of standard output"};
inline constexpr Option timeout{"timeout", "SECONDS", "the time for each claim (default: 60)"};
inline constexpr Option jobs{"jobs", "N", "the number of threads (default: one for each core)"};
inline constexpr Option seed{"seed", "N", "the seed of random searches (default: 0)"};
inline constexpr Option engine{"engine", "native|z3",
                               "what decides claims about maps (default: native)"};
inline constexpr Option assertion{"assert", "CLAIM",
                                  "decide CLAIM in place of the file's claims; may be repeated"};
inline constexpr Option certificate{"certificate", "FILE",
                                    "save the input and the evidence for 'joinable replay'"};
inline constexpr Option counterexamples{"counterexamples", "DIR",
                                        "save each refutation in DIR, as .inet and .svg"};
inline constexpr Option report{"report", "FILE.html", "also write a page with pictures"};
inline constexpr Option verbose{"verbose", "", "show all evidence, also of claims that hold"};
inline constexpr Option help{"help", "", "show this help"};
}  // namespace option

/// Every command accepts these, so that a script can pass one set to all of them.
inline constexpr std::array universal_options = {option::output, option::timeout, option::jobs,
                                                 option::seed,   option::engine,  option::help};

/// Those that each name one file to write.
inline constexpr std::array file_options = {option::output, option::certificate, option::report};

/// --timeout, --jobs, --seed and --engine, with progress shown if there is a terminal.
CheckOptions check_options(const Arguments& arguments);

}  // namespace joinable::cli
