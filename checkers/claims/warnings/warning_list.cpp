#include "checkers/claims/warnings/warning_list.hpp"

#include "lib/formats/text/source_text.hpp"
#include "lib/formats/text/warning_codes.hpp"

namespace joinable {

bool WarningList::wants(const std::string& code, const Location& where) const {
  const auto count = counts_.find(code);
  return (count == counts_.end() || count->second < most_of_a_kind_) &&
         !is_allowed(document_, code, where.file);
}

bool WarningList::wants(const std::string& code, const Rule& rule, std::size_t part) const {
  const Location& where = rule.info().where;
  return wants(code, where) && !given_for_schemas_.contains(key(code, where, part));
}

void WarningList::add(const std::string& code, const Location& where, std::string message) {
  if (wants(code, where)) {
    ++counts_[code];
    warnings_.push_back(diagnose(document_, Severity::warning, where, std::move(message), code));
  }
}

void WarningList::add(const std::string& code, const Rule& rule, const std::string& message,
                      std::size_t part) {
  const RuleInfo& info = rule.info();
  if (info.instance.empty()) {
    add(code, info.where, message);
  } else if (given_for_schemas_.insert(key(code, info.where, part)).second) {
    add(code, info.where, "for " + info.instance + ": " + message);
  }
}

}  // namespace joinable
