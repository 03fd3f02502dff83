// Users' text stays text. File names are any bytes and source lines any characters, so all that
// goes to a terminal, a page or a picture passes through here.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace joinable::markup {

/// The text with U+FFFD for each byte that is no part of a UTF-8 character.
std::string valid_utf8(std::string_view text);
/// Valid UTF-8 in which U+FFFD also stands for each control character but tab and newline, and for
/// each character that XML forbids or that turns the direction of the text after it.
std::string printable(std::string_view text);
/// Printable text without a newline.
std::string one_line(std::string_view text);
/// Printable text that can stand in an element or a quoted attribute of XML or HTML.
std::string xml(std::string_view text);
/// Text of which a CI runner takes no line for a command. GitHub's obeys a line that starts with
/// "::" after blanks, and like others obeys "##[" or "##name[" anywhere in a line.
std::string without_commands(std::string_view text);
/// The text with "%XX" for each byte that is special.
std::string percent_encoded(std::string_view text, bool (*is_special)(unsigned char));
/// The columns that the text takes on a terminal.
std::size_t display_width(std::string_view text);
/// At most `limit` characters of the text, the last being "…" if it was cut.
std::string abridged(std::string_view text, std::size_t limit);

}  // namespace joinable::markup
