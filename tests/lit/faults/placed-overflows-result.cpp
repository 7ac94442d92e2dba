// A fault that the plugin once had, and that must not come back:
// dde-copies builds `wide` in the function's result, also on the path that never copies it there.
// The result is smaller than `wide`, so that overruns the caller's memory. The copy would be
// undefined, but it never runs: the caller says truly how much room the result has.
#include <cstring>

struct Wide { long words[32]; };
struct Narrow { long words[4]; };

template <class Result> static Result convert(unsigned long room, long seed, int n) {
  Result result;
  Wide wide;
  for (int i = 0; i < n; i++) wide.words[i] = seed + i;
  if (room >= sizeof wide) {
    std::memcpy(&result, &wide, sizeof wide);
    return result;
  }
  result = {};
  return result;
}

Narrow narrow(unsigned long room, long seed, int n) { return convert<Narrow>(room, seed, n); }

// RUN: %clangxx -O2 -w -c %s -o input.o
// RUN: clang++ -O1 %S/Inputs/placed-overflows-result.cpp input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: DDE_PASSES='dde<all>' %clangxx -O2 -w -c %s -o input.o
// RUN: clang++ -O1 %S/Inputs/placed-overflows-result.cpp input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 0 0
