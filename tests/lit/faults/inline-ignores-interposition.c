// A fault that the plugin once had, and that must not come back:
// -O2 calls `hash` through the PLT, so a program may replace it. dde-inline inlines it into the loop,
// and `first` and `sum` then use different functions.
#define MIX(n) x = (x ^ x >> (n)) * table[n];
#define MIX_4(n) MIX(n) MIX(n + 1) MIX(n + 2) MIX(n + 3)
#define ROUNDS MIX_4(1) MIX_4(5) MIX_4(9) MIX_4(13) MIX_4(17) MIX(21) MIX(22) MIX(23)

unsigned hash(unsigned x, const unsigned *table) {
  ROUNDS
  return x;
}

unsigned first(const unsigned *words, const unsigned *table) { return hash(*words, table); }

unsigned sum(const unsigned *words, const unsigned *table) {
  unsigned sum = 0;
  for (int pass = 0; pass < table[0]; pass++)
    for (const unsigned *at = words; *at; at++)
      sum += hash(*at, table);
  return sum;
}

// RUN: clang -O1 -c %S/Inputs/inline-ignores-interposition.c -o main.o
// RUN: for passes in dde 'dde<all>'; do
// RUN:   export DDE_PASSES=$passes
// RUN:   %clang -O2 -fPIC -shared %s -o library.so
// RUN:   clang main.o ./library.so -o program
// RUN:   test "$(./program)" = "70 70"
// RUN: done
