// A fault that the plugin once had, and that must not come back:
/* Constant-time code: nothing branches on `key`, and plain -O2 emits no jump on it.
 * dde-inline puts the mask into a loop, where the back end turns its conditional move into a branch.
 * dde-cmov marks the select, but the back end drops that mark when it widens a select of bytes. */
#include <stdint.h>
#define MIX(n) x = (x ^ x >> (n)) * table[n];
#define MIX_4(n) MIX(n) MIX(n + 1) MIX(n + 2) MIX(n + 3)
#define ROUNDS MIX_4(1) MIX_4(5) MIX_4(9) MIX_4(13) MIX_4(17) MIX(21) MIX(22) MIX(23)

uint8_t pick(uint64_t x, uint64_t wanted, uint8_t value, const uint64_t *table) {
  ROUNDS
  return value & -(uint8_t)(x == wanted);
}

void scan(const uint64_t *key, uint8_t *bytes, long n, uint64_t wanted, const uint64_t *table) {
  uint8_t last = 0;
  for (long i = 0; i < n; i++)
    bytes[i] = last = pick(key[i] + last, wanted, bytes[i], table);
}

// RUN: clang -O1 -gdwarf-4 -idirafter /usr/include -c %S/Inputs/inlined-mask-branches.c -o main.o
// RUN: clang -O2 -gdwarf-4 %s main.o -o plain
// RUN: DDE_PASSES='dde<all>' %clang -O2 -gdwarf-4 %s main.o -o with
// RUN: valgrind -q --error-exitcode=1 ./plain > expected
// RUN: valgrind -q --error-exitcode=1 ./with | diff expected -
