// One family of each kind, and a way to draw many values, for the tests that use the generators.
#pragma once

#include <cstdlib>
#include <string>
#include <vector>

#include "joinable/document.hpp"
#include "joinable/generators.hpp"

namespace joinable::test {

inline NetFamily untyped_family() { return {.symbols = {{"E", 0}, {"N", 1}, {"C", 2}}}; }

inline NetFamily family_with_parameters() {
  return {.symbols = {{"K", 0, 1}, {"U", 1, 1}, {"F", 2}, {"E", 0}}};
}

inline NetFamily typed_family(bool acyclic) {
  NetFamily family = family_of(read_text(R"(
    symbol Z: out nat;
    symbol S(in nat): out nat;
    symbol Add(out nat, in nat): in nat;
    symbol Copy(out nat, out nat): in nat;
    symbol Drop: in nat;
    symbol Test(out bit): in nat;
    symbol Pick(in bit): out nat;
  )")
                                   .system);
  family.acyclic = acyclic;
  return family;
}

/// With few symbols, random rules often overlap.
inline NetFamily small_typed_family(bool acyclic) {
  NetFamily family = typed_family(acyclic);
  family.symbols = {{"Z", 0}, {"S", 1}, {"Add", 2}, {"Drop", 0}};
  return family;
}

inline NetFamily without_loops(NetFamily family) {
  family.loops = false;
  return family;
}

inline std::vector<NetFamily> all_families() {
  return {untyped_family(), family_with_parameters(), typed_family(false), typed_family(true),
          without_loops(untyped_family())};
}

/// `usual`, times JOINABLE_TEST_EFFORT if that is set, for a longer run than CI has time for.
inline int cases(int usual) {
  const char* factor = std::getenv("JOINABLE_TEST_EFFORT");
  return factor == nullptr ? usual : usual * std::stoi(factor);
}

/// The value that a generator gives for a case, whose number is its seed and sets its size.
template <class T>
rc::Shrinkable<T> draw(const rc::Gen<T>& generator, int number) {
  return generator(rc::Random(static_cast<std::uint64_t>(number)), number * 7 % 101);
}

}  // namespace joinable::test
