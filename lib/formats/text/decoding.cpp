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

std::string transcode(const std::string& path, std::string bytes, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    refuse_text(path, "", "this machine cannot decode " + encoding + "; save the file as UTF-8");
  }
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  if (in_left != 0) {
    refuse_text(path, std::move(text), "this is neither UTF-8 nor " + encoding + " text");
  }
  return text;
}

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

/// The composed form, or nothing if `text` is not UTF-8.
std::optional<std::string> composed(std::string_view text) {
  utf8proc_uint8_t* result = nullptr;
  const utf8proc_ssize_t length =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                   static_cast<utf8proc_ssize_t>(text.size()), &result, UTF8PROC_COMPOSE);
  const std::unique_ptr<void, void (*)(void*)> owner(result, std::free);
  if (length == UTF8PROC_ERROR_NOMEM) {
    throw std::bad_alloc();
  }
  if (length < 0) {
    return std::nullopt;
  }
  return std::string(reinterpret_cast<const char*>(result), static_cast<std::size_t>(length));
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

bool is_ascii(std::string_view text) {
  unsigned char all = 0;
  for (const char c : text) {
    all |= static_cast<unsigned char>(c);
  }
  return all < 0x80;
}

}  // namespace

Source decode_source(const std::string& path, std::string bytes) {
  if (const std::string encoding = wide_encoding(bytes); !encoding.empty()) {
    bytes = transcode(path, std::move(bytes), encoding);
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
  if (!is_ascii(bytes)) {
    std::optional<std::string> text = composed(bytes);
    bytes = text ? std::move(*text) : transcode(path, std::move(bytes), "Windows-1252");
  }
  return {path, std::move(bytes)};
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
