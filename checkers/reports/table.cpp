#include "checkers/reports/table.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "checkers/reports/json_text.hpp"
#include "checkers/reports/notation.hpp"
#include "checkers/reports/result.hpp"
#include "lib/base/words.hpp"

namespace joinable::reports {
namespace {

using tables::Coverage;
using tables::RuleTable;
using Positions = std::vector<std::size_t>;

/// With more columns than this, a matrix cannot be taken in at a glance.
constexpr std::size_t most_columns = 64;

/// JSON has no `matrix` for more symbols than this, unless most of it has rules.
constexpr std::size_t most_symbols_in_matrix = 1000;

struct CoverageStyle {
  /// In JSON, and as a class on the page.
  const char* name;
  const char* mark;
  const char* meaning;
  std::string_view colour;
};

/// In the order of Coverage.
constexpr std::array<CoverageStyle, 5> coverage_styles = {{
    {"full", "+", "with a rule", ansi::green},
    {"partial", "~", "with a partial rule", ansi::yellow},
    {"none", "-", "with no rule", ansi::red},
    {"ill-typed", ".", "ruled out by types", ansi::faint},
    {"unknown", "?", "undecided", ansi::yellow},
}};

const CoverageStyle& style_of(Coverage coverage) {
  return coverage_styles.at(static_cast<std::size_t>(coverage));
}

struct Axes {
  Positions rows;
  Positions columns;
  /// Of all symbols.
  std::vector<std::string> labels;
};

/// Types let only an input meet an output, so there inputs are the rows and outputs the columns.
Axes axes_of(const Document& document, const RuleTable& table, const Positions& chosen) {
  Axes axes{.columns = chosen};
  for (std::size_t i = 0; i < table.symbols().size(); ++i) {
    const std::optional<PortType>& type = table.type(i);
    if (!chosen.empty() || !type || type->direction == Direction::in) {
      axes.rows.push_back(i);
    }
    if (chosen.empty() && (!type || type->direction == Direction::out)) {
      axes.columns.push_back(i);
    }
    axes.labels.push_back(show_symbol(document, table.symbols()[i]));
  }
  return axes;
}

bool is_chosen(const Positions& chosen, RuleTable::Pair pair) {
  return chosen.empty() || std::ranges::any_of(chosen, [&](std::size_t symbol) {
           return symbol == pair.first || symbol == pair.second;
         });
}

std::string padding(const std::string& text, std::size_t width) {
  std::string spaces(width - markup::display_width(text), ' ');
  return spaces;
}

std::size_t widest_label(const Axes& axes) {
  std::size_t width = 0;
  for (const std::size_t row : axes.rows) {
    width = std::max(width, markup::display_width(axes.labels[row]));
  }
  return width;
}

/// Columns that do not fit a terminal's line go on in another block.
std::string blocks_text(const RuleTable& table, const Axes& axes, TextStyle style) {
  constexpr std::size_t line_width = 100;
  const std::size_t margin = widest_label(axes) + 1;
  std::string out;
  for (auto first = axes.columns.begin(), last = first; first != axes.columns.end(); first = last) {
    std::string heading(margin, ' ');
    do {
      heading += ' ' + axes.labels[*last++];
    } while (last != axes.columns.end() &&
             markup::display_width(heading + axes.labels[*last]) < line_width);
    out += styled(style, ansi::bold, heading) + '\n';
    for (const std::size_t row : axes.rows) {
      out += styled(style, ansi::bold, axes.labels[row]) + padding(axes.labels[row], margin);
      for (auto column = first; column != last; ++column) {
        const CoverageStyle& entry = style_of(table.coverage(row, *column));
        out += ' ' + styled(style, entry.colour, entry.mark);
        if (column + 1 != last) {
          out.append(std::max<std::size_t>(markup::display_width(axes.labels[*column]), 1) - 1,
                     ' ');
        }
      }
      out += '\n';
    }
    out += '\n';
  }
  return out;
}

/// A line for each row, which names its columns by their marks. The commonest mark is only counted.
std::string lists_text(const RuleTable& table, const Axes& axes, TextStyle style,
                       const Deadline& deadline) {
  const std::size_t margin = widest_label(axes);
  std::string out;
  for (const std::size_t row : axes.rows) {
    deadline.enforce();
    std::map<Coverage, Positions> columns;
    for (const std::size_t column : axes.columns) {
      columns[table.coverage(row, column)].push_back(column);
    }
    const auto commonest = columns.extract(
        std::ranges::max_element(columns, {}, [](const auto& kind) { return kind.second.size(); }));
    out += styled(style, ansi::bold, axes.labels[row]) + padding(axes.labels[row], margin);
    for (const auto& [coverage, positions] : columns) {
      out += "  " + styled(style, style_of(coverage).colour, style_of(coverage).mark);
      for (const std::size_t column : positions) {
        out += ' ' + styled(style, {}, axes.labels[column]);
      }
    }
    const CoverageStyle& rest = style_of(commonest.key());
    out += "  " + styled(style, rest.colour, rest.mark) +
           (columns.empty() ? " all " : " the other ") + std::to_string(commonest.mapped().size()) +
           '\n';
  }
  return out + '\n';
}

/// "add_z (line 2), add_s (line 3)".
std::string rules_text(const Document& document, const tables::Entry& entry) {
  constexpr std::size_t most_named = 3;
  std::string text;
  for (std::size_t i = 0; i < std::min(entry.rules.size(), most_named); ++i) {
    text += (i == 0 ? "" : ", ") + describe(document.system.rules[entry.rules[i]]);
  }
  return entry.rules.size() > most_named
             ? text + " and " + std::to_string(entry.rules.size() - most_named) + " more"
             : text;
}

std::string totals_text(const RuleTable& table, const Positions& chosen) {
  std::map<Coverage, std::size_t> counts;
  if (chosen.empty()) {
    counts = table.totals();
  }
  const std::set<std::size_t> columns(chosen.begin(), chosen.end());
  for (const std::size_t column : columns) {
    for (std::size_t row = 0; row < table.symbols().size(); ++row) {
      if (row >= column || !columns.contains(row)) {
        ++counts[table.coverage(row, column)];
      }
    }
  }
  std::size_t pairs = 0;
  for (const auto& [coverage, count] : counts) {
    pairs += count;
  }
  std::string text = counted(pairs, "pair") + " of " + counted(table.symbols().size(), "symbol");
  const char* separator = ": ";
  for (const auto& [coverage, count] : counts) {
    text += std::exchange(separator, ", ") + std::to_string(count) + " " +
            style_of(coverage).meaning + " (" + style_of(coverage).mark + ")";
  }
  return text + '\n';
}

/// Adds to an object that names the symbols.
boost::json::object entry_json(const Document& document, boost::json::object object,
                               const tables::Entry& entry) {
  boost::json::array rules;
  for (const std::uint32_t position : entry.rules) {
    const Rule& rule = document.system.rules[position];
    boost::json::object place = place_json(rule.info().where);
    place["rule"] = describe(rule);
    rules.emplace_back(std::move(place));
  }
  object["status"] = style_of(entry.coverage).name;
  object["rules"] = std::move(rules);
  if (entry.gap) {
    object["gap"] = print(*entry.gap);
  }
  return object;
}

}  // namespace

std::string table_notes(const Document& document, const RuleTable& table, const Positions& chosen) {
  std::string out;
  const auto name = [&](std::size_t symbol) {
    return show_symbol(document, table.symbols()[symbol]);
  };
  const auto add_note = [&](const std::string& pair, const tables::Entry& entry) {
    out += style_of(entry.coverage).mark + (" " + pair) + ": ";
    if (entry.gap) {
      out += show_net(document, *entry.gap) + " is left out by ";
    } else {
      out += entry.coverage == Coverage::none ? "no values are taken by "
                                              : "it is not known which values are taken by ";
    }
    out += rules_text(document, entry) + '\n';
  };
  for (const auto& [pair, entry] : table.entries()) {
    if (entry.coverage != Coverage::full && is_chosen(chosen, pair)) {
      add_note(name(pair.first) + " >< " + name(pair.second), entry);
    }
  }
  for (const auto& [symbol, entry] : table.lone_entries()) {
    if (entry.coverage != Coverage::full) {
      add_note(name(symbol) + " >< _", entry);
    }
  }
  return markup::printable(out) + (out.empty() ? "" : "\n") + totals_text(table, chosen);
}

std::string matrix_text(const Document& document, const RuleTable& table, const Positions& chosen,
                        TextStyle style, const Deadline& deadline) {
  const Axes axes = axes_of(document, table, chosen);
  return markup::without_commands((axes.columns.size() > most_columns
                                       ? lists_text(table, axes, style, deadline)
                                       : blocks_text(table, axes, style)) +
                                  table_notes(document, table, chosen));
}

std::string matrix_json(const Document& document, const RuleTable& table, const Positions& chosen) {
  const std::vector<Symbol>& symbols = table.symbols();
  const bool has_matrix = !chosen.empty() || symbols.size() <= most_symbols_in_matrix ||
                          symbols.size() * symbols.size() <= 4 * table.entries().size();
  boost::json::array names;
  boost::json::object types;
  boost::json::object matrix;
  for (std::size_t a = 0; a < symbols.size(); ++a) {
    names.emplace_back(symbols[a].name());
    if (table.type(a)) {
      types[symbols[a].name()] = to_string(*table.type(a));
    }
    if (has_matrix && is_chosen(chosen, {a, a})) {
      boost::json::array& row = matrix[symbols[a].name()].emplace_array();
      for (std::size_t b = 0; b < symbols.size(); ++b) {
        row.emplace_back(style_of(table.coverage(a, b)).name);
      }
    }
  }
  boost::json::array pairs;
  for (const auto& [pair, entry] : table.entries()) {
    if (is_chosen(chosen, pair)) {
      pairs.emplace_back(entry_json(
          document, {{"left", symbols[pair.first].name()}, {"right", symbols[pair.second].name()}},
          entry));
    }
  }
  boost::json::array lone_cells;
  for (const auto& [symbol, entry] : table.lone_entries()) {
    lone_cells.emplace_back(entry_json(document, {{"symbol", symbols[symbol].name()}}, entry));
  }
  boost::json::object report = {{"format", json_format}, {"file", document.sources.front().path}};
  report["symbols"] = std::move(names);
  report["types"] = std::move(types);
  if (has_matrix) {
    report["matrix"] = std::move(matrix);
  }
  report["pairs"] = std::move(pairs);
  report["lone_cells"] = std::move(lone_cells);
  return json_text(report);
}

std::string matrix_html(const Document& document, const RuleTable& table) {
  const Axes axes = axes_of(document, table, {});
  if (axes.rows.size() * axes.columns.size() > most_columns * most_columns) {
    return "<p class=\"key\">The matrix is too large for this page; see <code>joinable "
           "table</code>.</p>\n";
  }
  std::string html = "<div class=\"matrix\"><table>\n<tr><td></td>";
  for (const std::size_t column : axes.columns) {
    html += "<th scope=\"col\">" + markup::xml(axes.labels[column]) + "</th>";
  }
  for (const std::size_t row : axes.rows) {
    html += "</tr>\n<tr><th scope=\"row\">" + markup::xml(axes.labels[row]) + "</th>";
    for (const std::size_t column : axes.columns) {
      const CoverageStyle& entry = style_of(table.coverage(row, column));
      html += std::string("<td class=\"") + entry.name + "\">" + entry.mark + "</td>";
    }
  }
  return html + "</tr>\n</table></div>\n";
}

}  // namespace joinable::reports
