// C++ that unwinds through a changed function still runs its destructors and reaches its handler.
//
// RUN: %clangxx -O2 -Rpass=dde %s -o with 2>&1 | FileCheck %s --check-prefix=REMARK
// RUN: ./with | FileCheck %s
// RUN: clang++ -O2 %s -o plain
// RUN: diff <(./with) <(./plain)
//
// CHECK: 100 thrown, 6400 released
#include <cstdio>

static unsigned released, seen;

struct Guard {
  ~Guard() { released++; }
};

[[gnu::noinline]] unsigned accept(unsigned hash) { return seen += hash; }
[[gnu::noinline]] void reject(unsigned hash) { throw hash; }

[[gnu::noinline]] unsigned dispatch(unsigned op, unsigned key) {
  Guard guard;
  // REMARK: exceptions.cpp:[[@LINE+1]]:{{[0-9]+}}: remark: {{.*}} [-Rpass=dde
  unsigned hash = (key ^ key >> 16) * 0x45d9f3bu;
  switch (op) {
  case 3:
    return accept(hash);
  case 17:
    reject(hash);
  }
  return key + op;
}

int main() {
  unsigned sum = 0, thrown = 0;
  for (unsigned i = 0; i < 6400; i++) {
    try {
      sum += dispatch(i % 64, sum ^ i);
    } catch (unsigned hash) {
      sum ^= hash;
      thrown++;
    }
  }
  std::printf("%u thrown, %u released, sum %u\n", thrown, released, sum);
}
