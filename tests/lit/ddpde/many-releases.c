// Each release costs a search of the edges, so an allocation with very many of them stays.
// RUN: %clang -O2 -S %s -o /dev/null -Rpass=dde-ddpde -DCASES=C64 2>&1 | FileCheck %s --check-prefix=FEW
// RUN: %clang -O2 -S %s -o /dev/null -Rpass=dde-ddpde -DCASES=C512 2>&1 | FileCheck %s --check-prefix=MANY --allow-empty
// FEW: sank {{.*}}malloc
// MANY-NOT: sank {{.*}}malloc
#include <stdlib.h>
#define C1(n) case n: free(block); __asm__ volatile("" : : "i"(n)); break;
#define C4(n) C1(4 * (n)) C1(4 * (n) + 1) C1(4 * (n) + 2) C1(4 * (n) + 3)
#define C16(n) C4(4 * (n)) C4(4 * (n) + 1) C4(4 * (n) + 2) C4(4 * (n) + 3)
#define C64(n) C16(4 * (n)) C16(4 * (n) + 1) C16(4 * (n) + 2) C16(4 * (n) + 3)
#define C512(n) C64(0) C64(1) C64(2) C64(3) C64(4) C64(5) C64(6) C64(7)
void keep(void *);

void choose(int which) {
  void *block = malloc(8);
  switch (which) {
    CASES(0)
  default:
    keep(block);
  }
}
