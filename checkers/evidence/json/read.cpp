// Reads evidence from JSON. Only the form is checked here; whether it proves anything is for the
// kernel to say.
#include <boost/json.hpp>

#include "checkers/evidence/json/layout.hpp"
#include "lib/base/operators.hpp"
#include "lib/formats/text/source_text.hpp"

namespace joinable {
namespace {

class CertificateReader {
 public:
  using Json = boost::json::value;

  /// The way to the field that is being read, as in "/documents/0/claims".
  [[nodiscard]] std::string place() const {
    std::string text;
    for (const auto& [name, position] : path_) {
      text += "/" + (name != nullptr ? name : std::to_string(position));
    }
    return text;
  }

  template <class Field>
  void read_field(const Json& json, const char* name, Field& field) {
    const Json* found = expect(json.if_object(), "an object").if_contains(name);
    path_.emplace_back(name, 0);
    read(expect(found, "this field"), field);
    path_.pop_back();
  }

 private:
  struct FieldReader {
    CertificateReader& reader;
    const Json& json;

    template <class Field>
    void operator()(const char* name, Field& field) const {
      reader.read_field(json, name, field);
    }
    /// A field that earlier releases did not write.
    template <class Field>
    void added(const char* name, Field& field) const {
      if (expect(json.if_object(), "an object").contains(name)) {
        reader.read_field(json, name, field);
      }
    }
  };

  template <class Value>
  static const Value& expect(const Value* value, const char* what) {
    if (value == nullptr) {
      throw Error(std::string("expected ") + what);
    }
    return *value;
  }

  static const boost::json::array& list_of(const Json& json, std::size_t least, std::size_t most) {
    const boost::json::array& list = expect(json.if_array(), "an array");
    if (list.size() < least || list.size() > most) {
      throw Error("the array has the wrong length");
    }
    return list;
  }

  template <class Item>
  Item item(const boost::json::array& list, std::size_t position) {
    Item value{};
    path_.emplace_back(nullptr, position);
    read(list[position], value);
    path_.pop_back();
    return value;
  }

  static void read(const Json& json, bool& value) {
    value = expect(json.if_bool(), "true or false");
  }
  static void read(const Json& json, std::string& text) {
    const boost::json::string& found = expect(json.if_string(), "a string");
    text.assign(found.data(), found.size());
  }

  template <std::integral Number>
  static void read(const Json& json, Number& number) {
    boost::json::error_code error;
    number = json.to_number<Number>(error);
    if (error || json.is_double()) {
      throw Error("expected a whole number within range");
    }
  }

  static void read(const Json& json, Integer& number) {
    number = json.is_string() ? Integer::parse(std::string(json.get_string()))
                              : Integer(expect(json.if_int64(), "an integer"));
  }

  void read(const Json& json, Symbol& symbol) {
    const boost::json::array& list = list_of(json, 3, 3);
    symbol = Symbol(item<std::string>(list, 0), item<std::uint32_t>(list, 1),
                    item<std::uint32_t>(list, 2));
  }

  void read(const Json& json, Expr& expr) {
    if (!json.is_array()) {
      Integer value;
      read(json, value);
      expr = Expr::constant(value);
      return;
    }
    const boost::json::array& list = list_of(json, 2, 3);
    const auto head = item<std::string>(list, 0);
    if (list.size() == 3) {
      expr = Expr::binary(expect(find_operator(head), "an operator").op, item<Expr>(list, 1),
                          item<Expr>(list, 2));
    } else if (head == "variable") {
      expr = Expr::variable(item<std::uint32_t>(list, 1));
    } else if (head == "-" || head == "!") {
      expr = Expr::unary(head == "-" ? Op::negate : Op::logical_not, item<Expr>(list, 1));
    } else {
      throw Error("expected an operator");
    }
  }

  void read(const Json& json, Net& net) {
    certificates::NetFields fields;
    read(json, fields);
    net = Net(fields.wires, std::move(fields.cells), fields.loops);
  }

  void read(const Json& json, Context& context) {
    certificates::ContextFields fields;
    read(json, fields);
    context = Context(fields.net, std::move(fields.interface));
  }

  void read(const Json& json, evidence::Evidence& evidence) { read(json, evidence.value); }

  template <class Item>
  void read(const Json& json, std::vector<Item>& items) {
    const boost::json::array& list = list_of(json, 0, SIZE_MAX);
    for (std::size_t position = 0; position < list.size(); ++position) {
      items.push_back(item<Item>(list, position));
    }
  }

  template <class First, class Second>
  void read(const Json& json, std::pair<First, Second>& pair) {
    const boost::json::array& list = list_of(json, 2, 2);
    pair = {item<First>(list, 0), item<Second>(list, 1)};
  }

  template <class Item>
  void read(const Json& json, std::optional<Item>& value) {
    if (!json.is_null()) {
      read(json, value.emplace());
    }
  }

  template <class... Kinds>
  void read(const Json& json, std::variant<Kinds...>& choice) {
    std::string kind;
    read_field(json, "kind", kind);
    if (!((kind == Kinds::kind && (read(json, choice.template emplace<Kinds>()), true)) || ...)) {
      throw Error("this release knows no evidence of the kind \"" + kind + "\"");
    }
  }

  template <class Record>
    requires std::is_class_v<Record>
  void read(const Json& json, Record& record) {
    FieldReader take{*this, json};
    certificates::visit_fields(record, take);
  }

  std::vector<std::pair<const char*, std::size_t>> path_;
};

boost::json::value parse_certificate(const SourceText& source) {
  boost::json::parse_options options;
  options.max_depth = Expr::max_depth + 32;
  // The paths of sources are bytes, whatever their encoding.
  options.allow_invalid_utf8 = true;
  boost::json::parser parser({}, options);
  boost::json::error_code error;
  const std::size_t read = parser.write(source.text().data(), source.text().size(), error);
  if (error) {
    throw InputError({source.diagnose({read, read}, "this is no certificate: " + error.message())});
  }
  return parser.release();
}

}  // namespace

Certificate certificate_from_json(const std::string& path, const std::string& text) {
  const bool is_as_written = text.starts_with("{\"");
  const boost::json::value json = parse_certificate(SourceText(
      is_as_written ? Source{path, text} : decode_source(path, text), Accents::as_written));
  CertificateReader reader;
  std::string kind;
  std::uint32_t format = 0;
  Certificate certificate;
  try {
    reader.read_field(json, "kind", kind);
    reader.read_field(json, "format", format);
    if (kind == certificates::file_kind && format == Certificate::current_format) {
      reader.read_field(json, "documents", certificate.documents);
      if (json.get_object().contains("omitted")) {
        reader.read_field(json, "omitted", certificate.omitted);
      }
      return certificate;
    }
  } catch (const Error& error) {
    throw InputError({path}, "this is no certificate: at " + reader.place() + ": " + error.what());
  }
  throw InputError({path}, kind != certificates::file_kind
                               ? "this is no certificate: its kind is \"" + kind + "\""
                               : "the certificate has format " + std::to_string(format) +
                                     ", and this release reads format " +
                                     std::to_string(Certificate::current_format));
}

}  // namespace joinable
