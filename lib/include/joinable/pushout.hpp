// Pushouts in the category of nets: section 7.2 of the paper.
#pragma once

#include <optional>
#include <string>
#include <variant>

#include "joinable/morphism.hpp"

namespace joinable {

/// Morphisms f: R -> S, g: R -> S', h: S -> T and k: S' -> T. They need not commute.
class Square {
 public:
  Square() = default;
  /// Throws Error unless the four morphisms meet in that way.
  Square(Morphism f, Morphism g, Morphism h, Morphism k);

  [[nodiscard]] const Morphism& f() const { return f_; }
  [[nodiscard]] const Morphism& g() const { return g_; }
  [[nodiscard]] const Morphism& h() const { return h_; }
  [[nodiscard]] const Morphism& k() const { return k_; }
  /// The net T.
  [[nodiscard]] const Net& corner() const { return h_.target(); }

 private:
  Morphism f_;
  Morphism g_;
  Morphism h_;
  Morphism k_;
};

/// Whether `h` after `f` is `k` after `g`.
bool commutes(const Square& square);

/// Why no commuting square completes a span: two unlike cell ports meet, or a cell port meets a
/// loop.
struct NoPushout {
  std::string reason;
};

/// The pushout of a span. Throws Error unless `f` and `g` have one source.
std::variant<Square, NoPushout> pushout(const Morphism& f, const Morphism& g);
bool is_pushout(const Square& square);

/// A morphism u between the corners of two squares on one span, with u h = h' and u k = k'. If
/// `square` is a pushout and `other` commutes, there is exactly one. Throws Error if the spans
/// differ.
std::optional<Morphism> mediating_morphism(const Square& square, const Square& other);

/// A pushout with the sides `f`: R -> S and `h`: S -> T, whose fourth net is T without the cells,
/// wires and loops that S brings and R does not. Nothing if that is no pushout, as when the rest of
/// T hangs on a wire that R lacks. Where `f` and `h` are almost injective, so are the other two
/// sides. Throws Error unless the target of `f` is the source of `h`.
std::optional<Square> pushout_complement(const Morphism& f, const Morphism& h);

}  // namespace joinable
