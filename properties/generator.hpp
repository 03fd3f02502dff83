// The bridge to RapidCheck: a sampler and a shrinker, both plain functions, make a generator.
#pragma once

#include <rapidcheck.h>

#include <algorithm>
#include <functional>
#include <memory>

#include "properties/sampling/dice.hpp"
#include "properties/shrinking/edits.hpp"

namespace joinable::generate {

template <class T>
struct Recipe {
  /// Takes RapidCheck's size.
  std::function<T(sampling::Dice&, int)> sample;
  std::function<shrinking::Shrinks<T>(const T&)> shrink;
};

/// A value with its tree of shrinks. Each node keeps the recipe alive, and with it the family.
template <class T>
struct ShrinkTree {
  std::shared_ptr<const Recipe<T>> recipe;
  T root;

  struct Children {
    std::shared_ptr<const Recipe<T>> recipe;
    shrinking::Shrinks<T> shrinks;
    std::size_t next = 0;

    rc::Maybe<rc::Shrinkable<T>> operator()() {
      while (next < shrinks.size()) {
        if (std::optional<T> smaller = shrinks[next++]()) {
          return rc::makeShrinkable<ShrinkTree>(ShrinkTree{recipe, std::move(*smaller)});
        }
      }
      return rc::Nothing;
    }
  };

  [[nodiscard]] T value() const { return root; }
  [[nodiscard]] rc::Seq<rc::Shrinkable<T>> shrinks() const {
    return rc::makeSeq<Children>(Children{recipe, recipe->shrink(root)});
  }
};

template <class T>
rc::Gen<T> generator(Recipe<T> recipe) {
  const auto shared = std::make_shared<const Recipe<T>>(std::move(recipe));
  return [shared](rc::Random random, int size) {
    sampling::Dice dice(random.next());
    return rc::makeShrinkable<ShrinkTree<T>>(ShrinkTree<T>{shared, shared->sample(dice, size)});
  };
}

/// `at_nominal_size` in proportion to RapidCheck's size, rounded up.
inline std::uint32_t scaled(std::uint32_t at_nominal_size, int size) {
  const std::uint64_t product = std::uint64_t{at_nominal_size} * std::max(size, 0);
  return static_cast<std::uint32_t>((product + rc::kNominalSize - 1) / rc::kNominalSize);
}

}  // namespace joinable::generate
