// A fault that the plugin once had, and that must not come back:
// `weigh` runs in streaming mode, where vectors have another length. dde-inline inlines it without
// the switch of mode.
#include <arm_sve.h>
#define MIX(n) x = (x ^ x >> (n)) * table[n];
#define MIX_4(n) MIX(n) MIX(n + 1) MIX(n + 2) MIX(n + 3)
#define ROUNDS MIX_4(1) MIX_4(5) MIX_4(9) MIX_4(13) MIX_4(17) MIX(21) MIX(22) MIX(23)

__arm_locally_streaming uint64_t weigh(uint64_t x, const uint64_t *table) {
  ROUNDS
  return x + svcntb();
}

uint64_t total(const uint64_t *keys, long n, const uint64_t *table) {
  uint64_t sum = 0;
  for (long i = 0; i < n; i++)
    sum += weigh(keys[i], table);
  return sum;
}

// RUN: for passes in dde 'dde<all>'; do
// RUN:   export DDE_PASSES=$passes
// RUN:   %clang -O2 --target=aarch64-linux-gnu -march=armv9-a+sme -ffreestanding -S %s -o - | FileCheck %s
// RUN: done
// CHECK-LABEL: {{^}}total:
// CHECK: {{smstart|bl.weigh}}
