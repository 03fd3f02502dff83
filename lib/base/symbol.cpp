#include "joinable/symbol.hpp"

#include <boost/container_hash/hash.hpp>
#include <boost/unordered/unordered_flat_map.hpp>
#include <deque>
#include <mutex>
#include <tuple>

#include "joinable/error.hpp"

namespace joinable {

Symbol::Symbol() {
  static const Symbol nameless("", 0);
  entry_ = nameless.entry_;
}

Symbol::Symbol(std::string_view name, std::uint32_t arity, std::uint32_t parameter_count) {
  if (arity > max_arity || parameter_count > max_arity) {
    throw LimitError("the limit of " + std::to_string(max_arity) +
                     " ports or parameters for a symbol");
  }
  using Key = std::tuple<std::string_view, std::uint32_t, std::uint32_t>;
  struct Table {
    std::mutex mutex;
    std::deque<Entry> entries;
    boost::unordered_flat_map<Key, const Entry*> by_key;
  };
  // Never destroyed, so that symbols in static objects stay valid.
  static Table& table = *new Table;

  const std::scoped_lock lock(table.mutex);
  if (const auto found = table.by_key.find({name, arity, parameter_count});
      found != table.by_key.end()) {
    entry_ = found->second;
    return;
  }
  const auto id = static_cast<std::uint32_t>(table.entries.size());
  entry_ = &table.entries.emplace_back(Entry{std::string(name), arity, parameter_count, id});
  table.by_key.emplace(Key{entry_->name, arity, parameter_count}, entry_);
}

std::strong_ordering operator<=>(Symbol a, Symbol b) {
  if (a == b) {
    return std::strong_ordering::equal;
  }
  return std::tie(a.entry_->name, a.entry_->arity, a.entry_->parameter_count) <=>
         std::tie(b.entry_->name, b.entry_->arity, b.entry_->parameter_count);
}

}  // namespace joinable
