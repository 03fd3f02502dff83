// From the bytes of a file, as people save it, to clean text.
#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <system_error>

#include "lib/formats/text/source_text.hpp"

namespace joinable {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// Reports a fault at the end of the text that could be decoded.
[[noreturn]] void refuse_text(const std::string& path, std::string before, std::string message) {
  const std::size_t end = before.size();
  throw InputError(SourceText({path, std::move(before)}).locate({end, end}), std::move(message));
}

struct Transcoded {
  std::string text;
  /// Whether the encoding is known here, and whether all the bytes are text in it.
  bool supported = false;
  bool complete = false;
};

/// With `lenient`, a byte that the encoding lacks becomes the replacement character.
Transcoded transcode(std::string bytes, const std::string& encoding, bool lenient = false) {
  constexpr std::string_view replacement = "\xEF\xBF\xBD";
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    return {};
  }
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  while (lenient && in_left > 0) {
    out = std::ranges::copy(replacement, out).out;
    out_left -= replacement.size();
    ++in;
    --in_left;
    iconv(converter, &in, &in_left, &out, &out_left);
  }
  iconv_close(converter);
  text.resize(text.size() - out_left);
  return {std::move(text), true, in_left == 0};
}

std::string require_text(const std::string& path, Transcoded result, const std::string& encoding) {
  if (!result.complete) {
    refuse_text(path, std::move(result.text),
                result.supported
                    ? "this is neither UTF-8 nor " + encoding + " text"
                    : "this machine cannot decode " + encoding + "; save the file as UTF-8");
  }
  return std::move(result.text);
}

/// Each hiragana of Shift-JIS starts with a byte that in Windows-1252 is a rare quotation mark.
bool has_hiragana(std::string_view bytes) { return std::ranges::count(bytes, '\x82') > 1; }

/// The encoding that a mark names, or that the zero bytes of UTF-16 give away; empty if none.
std::string wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
    return "UTF-32";
  }
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    return "UTF-16";
  }
  const std::string_view sample = bytes.substr(0, 1024);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < sample.size(); ++i) {
    zeros[i % 2] += sample[i] == '\0' ? 1 : 0;
  }
  if (4 * std::max(zeros[0], zeros[1]) > sample.size() && zeros[0] != zeros[1]) {
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
  }
  return "";
}

/// The composed or the decomposed form, or nothing if `text` is not UTF-8.
std::optional<std::string> normalised(std::string_view text,
                                      utf8proc_option_t form = UTF8PROC_COMPOSE) {
  utf8proc_uint8_t* result = nullptr;
  const utf8proc_ssize_t length =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                   static_cast<utf8proc_ssize_t>(text.size()), &result, form);
  const std::unique_ptr<void, void (*)(void*)> owner(result, std::free);
  if (length == UTF8PROC_ERROR_NOMEM) {
    throw std::bad_alloc();
  }
  if (length < 0) {
    return std::nullopt;
  }
  return std::string(reinterpret_cast<const char*>(result), static_cast<std::size_t>(length));
}

bool is_ascii(std::string_view text) {
  unsigned char all = 0;
  for (const char c : text) {
    all |= static_cast<unsigned char>(c);
  }
  return all < 0x80;
}

/// The length of the longest start of `bytes` that is UTF-8.
std::size_t utf8_length(std::string_view bytes) {
  std::size_t length = 0;
  for (utf8proc_ssize_t step = 1; step > 0 && length < bytes.size();) {
    utf8proc_int32_t code = 0;
    step = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(bytes.data() + length),
                            static_cast<utf8proc_ssize_t>(bytes.size() - length), &code);
    length += static_cast<std::size_t>(std::max<utf8proc_ssize_t>(step, 0));
  }
  return length;
}

/// A whole line of another code page is hardly ever UTF-8 by chance.
bool has_line_in_utf8(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::string_view line = bytes.substr(0, bytes.find('\n'));
    if (!is_ascii(line) && utf8_length(line) == line.size()) {
      return true;
    }
    bytes.remove_prefix(std::min(line.size() + 1, bytes.size()));
  }
  return false;
}

/// Text that is not UTF-8 is Windows-1252, unless Shift-JIS fits it better, or it is UTF-8 with
/// some bytes pasted in. Any other code page comes out garbled, which does no harm in comments.
std::string decode_legacy(const std::string& path, const std::string& bytes) {
  const std::string western = "Windows-1252";
  const auto as_western = [&](std::string_view part) {
    return require_text(path, transcode(std::string(part), western, true), western);
  };
  if (has_line_in_utf8(bytes)) {
    std::array<std::string, 256> known;
    std::string text;
    for (std::string_view rest = bytes; !rest.empty();) {
      const std::size_t length = utf8_length(rest);
      std::string& stray = known[static_cast<unsigned char>(rest[0])];
      if (length == 0 && stray.empty()) {
        stray = as_western(rest.substr(0, 1));
      }
      text += length == 0 ? stray : rest.substr(0, length);
      rest.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return text;
  }
  if (has_hiragana(bytes) || !transcode(bytes, western).complete) {
    if (Transcoded japanese = transcode(bytes, "CP932"); japanese.complete) {
      return std::move(japanese.text);
    }
  }
  return as_western(bytes);
}

std::string last_line_end(std::string_view text) {
  const std::string_view lines = text.substr(0, text.find_last_of("\r\n") + 1);
  return lines.ends_with("\r\n") ? "\r\n" : lines.ends_with('\r') ? "\r" : "\n";
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) {
    return;
  }
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] != '\r' || text[i + 1] != '\n') {
      text[kept++] = text[i] == '\r' ? '\n' : text[i];
    }
  }
  text.resize(kept);
}

}  // namespace

Source decode_source(const std::string& path, std::string bytes) {
  if (const std::string encoding = wide_encoding(bytes); !encoding.empty()) {
    bytes = require_text(path, transcode(std::move(bytes), encoding), encoding);
  }
  std::size_t start = 0;
  while (std::string_view(bytes).substr(start).starts_with(utf8_mark)) {
    start += utf8_mark.size();
  }
  bytes.erase(0, start);
  unify_line_ends(bytes);
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    refuse_text(path, bytes.substr(0, zero), "this is no text file: it holds a zero byte");
  }
  if (!is_ascii(bytes) && utf8_length(bytes) < bytes.size()) {
    bytes = decode_legacy(path, bytes);
  }
  return {path, std::move(bytes)};
}

std::string line_end_of(std::string_view bytes) {
  if (const std::string encoding = wide_encoding(bytes); !encoding.empty()) {
    return last_line_end(transcode(std::string(bytes), encoding).text);
  }
  return last_line_end(bytes);
}

std::optional<std::string> composed(std::string_view text) {
  std::optional<std::string> result = is_ascii(text) ? std::nullopt : normalised(text);
  return result == text ? std::nullopt : std::move(result);
}

std::vector<std::string> paths_for(const std::string& includer, const std::string& name) {
  namespace fs = std::filesystem;
  const auto decomposed = [](const std::string& text) {
    return normalised(text, UTF8PROC_DECOMPOSE).value_or(text);
  };
  const fs::path folder = fs::path(name).parent_path();
  const fs::path file = fs::path(name).filename();
  std::vector<std::string> paths;
  for (const fs::path& spelling : {fs::path(name), fs::path(decomposed(name)),
                                   folder / decomposed(file), decomposed(folder) / file}) {
    std::string path = (fs::path(includer).parent_path() / spelling).lexically_normal();
    // To the loader, "-" would be standard input.
    path = path == "-" ? "./-" : path;
    if (std::ranges::find(paths, path) == paths.end()) {
      paths.push_back(std::move(path));
    }
  }
  return paths;
}

Source load_first(std::span<const std::string> paths, const FileLoader& load) {
  std::string first_reason;
  for (const std::string& path : paths) {
    std::string bytes;
    try {
      bytes = load(path);
    } catch (const Error& error) {
      first_reason = first_reason.empty() ? error.what() : first_reason;
      continue;
    }
    return decode_source(path, std::move(bytes));
  }
  throw Error(first_reason);
}

std::string load_file(const std::string& path) {
  const auto fail = [] { throw Error(std::generic_category().message(errno)); };
  const auto require_small = [](std::uintmax_t size) {
    if (size > max_file_bytes) {
      throw LimitError("it is past the limit of " + std::to_string(max_file_bytes >> 20U) + " MiB");
    }
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
      path == "-" ? nullptr : std::fopen(path.c_str(), "rb"), std::fclose);
  std::FILE* file = path == "-" ? stdin : opened.get();
  if (file == nullptr) {
    fail();
  }
  std::string bytes;
  std::error_code no_size;
  if (const std::uintmax_t size = std::filesystem::file_size(path, no_size); opened && !no_size) {
    require_small(size);
    bytes.reserve(size);
  }
  std::array<char, 1U << 16U> block;
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file)) {
    require_small(bytes.size() + count);
    bytes.append(block.data(), count);
  }
  if (std::ferror(file) != 0) {
    fail();
  }
  return bytes;
}

}  // namespace joinable
