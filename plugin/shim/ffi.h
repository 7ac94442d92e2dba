// The types that cross between Rust and C++. Their twins are in src/llvm/ffi.rs.
#pragma once

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Config/llvm-config.h"

namespace dde {

/// A borrowed `&[T]`.
template <typename T> struct Slice {
  const T *Data;
  size_t Size;
  operator llvm::ArrayRef<T>() const { return {Data, Size}; }
};

/// A borrowed `&str`.
struct Str {
  const char *Data;
  size_t Size;
  operator llvm::StringRef() const { return {Data, Size}; }
};

inline Str str(llvm::StringRef Text) { return {Text.data(), Text.size()}; }

/// A `&mut Vec<T>` to append to.
template <typename T> struct Out {
  void *Vec;
  void (*Extend)(void *Vec, const T *Data, size_t Size);
  void push(const T &Item) const { Extend(Vec, &Item, 1); }
  void extend(llvm::ArrayRef<T> Items) const { Extend(Vec, Items.data(), Items.size()); }
};

inline void write(Out<char> To, llvm::StringRef Text) { To.extend({Text.data(), Text.size()}); }

/// An `Option<T>` of plain data.
template <typename T> struct Maybe {
  bool IsSome;
  T Value;
};

/// Packs facts into bits, the first lowest, in the order of the `bitflags!` that receives them.
inline uint32_t bits(std::initializer_list<bool> Facts) {
  uint32_t Bits = 0, Next = 1;
  for (bool Fact : Facts) {
    Bits |= Fact ? Next : 0;
    Next <<= 1;
  }
  return Bits;
}

} // namespace dde
