// A fault that the plugin once had, and that must not come back:
/* Constant-time code: only `mode` is branched on, and plain -O2 emits no jump on `bit`.
 * dde-ddpde gives each arm its own copy of the remainder. That leaves the mask's select the only user of a
 * division, which the back end turns into a branch, and dde-cmov leaves such selects unmarked. */
#include <stdint.h>

void step(uint32_t *out, uint32_t x, uint32_t bit, int mode) {
  uint32_t r = x % 3329;
  if (mode == 1)
    out[1] = r;
  else if (mode == 2)
    out[0] = r & -(bit & 1);
}

// RUN: clang -O1 -gdwarf-4 -idirafter /usr/include -c %S/Inputs/masked-division-branches.c -o main.o
// RUN: clang -O2 -gdwarf-4 %s main.o -o plain
// RUN: %clang -O2 -gdwarf-4 %s main.o -o with
// RUN: valgrind -q --error-exitcode=1 ./plain > expected
// RUN: valgrind -q --error-exitcode=1 ./with | diff expected -
