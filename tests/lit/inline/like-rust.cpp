// A C++ name with `17h` in it is no Rust name, so the loader may replace its body.
// RUN: export DDE_PASSES='dde<dde-inline>'
// RUN: %clang --target=x86_64-linux-gnu -O2 -fPIC -Rpass=dde-inline -c %s 2>&1 | not grep remark
// RUN: %clang --target=x86_64-linux-gnu -O2 -fno-pic -Rpass=dde-inline -c %s 2>&1 | grep 'remark: inlined'
#define MIX(n) x = (x ^ x >> (n)) * table[n];
#define MIX_6(n) MIX(n) MIX(n + 1) MIX(n + 2) MIX(n + 3) MIX(n + 4) MIX(n + 5)
extern unsigned table[64];

unsigned handle_connection(unsigned x) {
  MIX_6(1) MIX_6(7) MIX_6(13) MIX(20) MIX(21) MIX(22) MIX(23)
  return x;
}

unsigned hash(const unsigned *word) {
  unsigned sum = 0;
  for (; *word; word++)
    sum = handle_connection(sum + *word);
  return sum;
}
