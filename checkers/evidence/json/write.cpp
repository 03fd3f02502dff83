// Writes evidence as JSON, by the fields that each type lists.
#include <boost/json.hpp>

#include "checkers/evidence/json/layout.hpp"
#include "lib/base/operators.hpp"

namespace joinable {
namespace {

/// A class, so that its overloads can call each other in any order.
struct CertificateWriter {
  using Json = boost::json::value;

  static Json write(const std::string& text) { return boost::json::string(text); }
  static Json write(std::integral auto number) { return number; }

  /// As text where a reader that keeps numbers in doubles would round it.
  static Json write(const Integer& number) {
    constexpr std::int64_t exact = std::int64_t{1} << 53U;
    return number > -exact && number < exact ? Json(*number.to_int64()) : write(number.to_string());
  }

  static Json write(const Symbol& symbol) {
    return boost::json::array{write(symbol.name()), symbol.arity(), symbol.parameter_count()};
  }

  static Json write(const Expr& expr) {
    if (expr.is_constant()) {
      return write(expr.value());
    }
    boost::json::array list;
    if (expr.op() == Op::variable) {
      list = {"variable", expr.index()};
    } else if (expr.operands().size() == 1) {
      list.emplace_back(expr.op() == Op::negate ? "-" : "!");
    } else {
      list.emplace_back(write(std::string(find_operator(expr.op())->spelling)));
    }
    for (const Expr& operand : expr.operands()) {
      list.push_back(write(operand));
    }
    return list;
  }

  static Json write(const Net& net) {
    return write(certificates::NetFields{
        net.wiring().wires(), {net.loops().begin(), net.loops().end()}, net.cells()});
  }
  static Json write(const Context& context) {
    return write(certificates::ContextFields{context.net(), context.interface()});
  }
  static Json write(const evidence::Evidence& evidence) { return write(evidence.value); }

  template <class Item>
  static Json write(const std::vector<Item>& items) {
    boost::json::array list;
    list.reserve(items.size());
    for (const Item& item : items) {
      list.push_back(write(item));
    }
    return list;
  }

  template <class First, class Second>
  static Json write(const std::pair<First, Second>& pair) {
    boost::json::array list;
    list.push_back(write(pair.first));
    list.push_back(write(pair.second));
    return list;
  }

  template <class Item>
  static Json write(const std::optional<Item>& item) {
    return item ? write(*item) : Json();
  }

  template <class... Kinds>
  static Json write(const std::variant<Kinds...>& choice) {
    return std::visit(
        [](const auto& chosen) { return with_fields({{"kind", chosen.kind}}, chosen); }, choice);
  }

  template <class Record>
    requires std::is_class_v<Record>
  static Json write(const Record& record) {
    return with_fields({}, record);
  }

  struct FieldWriter {
    boost::json::object& object;

    template <class Field>
    void operator()(const char* name, const Field& field) const {
      object.emplace(name, write(field));
    }
    template <class Field>
    void added(const char* name, const Field& field) const {
      (*this)(name, field);
    }
  };

  template <class Record>
  static Json with_fields(boost::json::object object, const Record& record) {
    FieldWriter add{object};
    certificates::visit_fields(record, add);
    return object;
  }
};

}  // namespace

std::string to_json(const Certificate& certificate) {
  boost::json::object file{{"format", Certificate::current_format},
                           {"kind", certificates::file_kind}};
  file.emplace("documents", CertificateWriter::write(certificate.documents));
  if (!certificate.omitted.empty()) {
    file.emplace("omitted", CertificateWriter::write(certificate.omitted));
  }
  return boost::json::serialize(file) + "\n";
}

}  // namespace joinable
