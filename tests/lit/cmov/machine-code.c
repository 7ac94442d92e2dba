// The back end opens the moves that a loop's next round waits for. It still does so with the plugin, except
// in a search by halves, whose branches could not be predicted.
// RUN: code() { clang --target=x86_64-linux-gnu -O2 -S %s -o - "$@"; }
// RUN: code | FileCheck %s --check-prefixes=CHECK,PLAIN
// RUN: code -fpass-plugin=%plugin -Rpass-missed=dde-cmov 2> said | FileCheck %s --check-prefixes=CHECK,OURS
// RUN: test "$(grep -c 'remark: left this loop to LLVM' said)" = 1

// CHECK-LABEL: cheapest:
// CHECK-NOT: cmov
long cheapest(const unsigned *price, long n) {
  long best = 0;
#pragma nounroll
  for (long offer = 1; offer < n; offer++)
    if (price[offer] < price[best])
      best = offer;
  return best;
}

// CHECK-LABEL: search:
// PLAIN-NOT: cmov
// OURS: cmov
const int *search(const int *first, unsigned long count, int wanted) {
  while (count > 1) {
    unsigned long half = count / 2;
    first = first[half] < wanted ? first + half : first;
    count -= half;
  }
  return first;
}
