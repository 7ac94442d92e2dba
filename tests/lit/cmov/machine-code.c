// The back end opens a move that lengthens the loop's critical path, and not with the plugin.
// RUN: clang --target=x86_64-linux-gnu -O2 -S %s -o - | FileCheck %s --check-prefix=PLAIN
// RUN: clang --target=x86_64-linux-gnu -O2 -S -fpass-plugin=%plugin %s -o - | FileCheck %s

// PLAIN-NOT: cmov
// CHECK: cmov
unsigned descend(const unsigned *keys, unsigned at, unsigned end, unsigned wanted) {
  do {
    unsigned left = 2 * at;
    at = keys[keys[at]] * 7 < wanted ? left : at + 3;
  } while (at < end);
  return at;
}
