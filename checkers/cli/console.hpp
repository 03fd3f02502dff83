// Standard output and standard error, and the line of progress that shares a terminal with them.
#pragma once

#include <string>
#include <string_view>

#include "joinable/error.hpp"

namespace joinable::cli {

/// Writes to standard output at once, without a buffer. Throws WriteError.
void print_out(std::string_view text);
/// Writes to standard error. A failure is ignored: there is nowhere left to report it.
void print_err(std::string_view text) noexcept;
void print_diagnostic(const Diagnostic& diagnostic);

/// Whether standard output is a terminal whose user has not set NO_COLOR.
bool output_has_colour();

/// Whether standard error is a terminal.
bool shows_progress();
/// Says what long work is doing, in one line that later output erases. Shows nothing without a
/// terminal, or in the first half second of the work. Safe from any thread.
void show_progress(const std::string& activity);
void clear_progress() noexcept;

}  // namespace joinable::cli
