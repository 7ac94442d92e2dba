// A write keeps the load of `v` out of the conditional move. Without the write, the back end would branch there.
// RUN: code() { clang --target=x86_64-linux-gnu -O2 -S %s -o - "$@"; }
// RUN: code | FileCheck %s
// RUN: code -fpass-plugin=%plugin | FileCheck %s
// RUN: DDE_PASSES='dde<all>' code -fpass-plugin=%plugin | FileCheck %s
typedef unsigned long word;
struct page { int tag; char bytes[32]; };
#define LOOP _Pragma("nounroll") for (long i = 0; i < n; i++)
#define CHOOSE word mask = -(word)(x < t[i + z]); x = (v & mask) | (x * k * x & ~mask)

// CHECK-LABEL: dead:
// CHECK: cmov
word dead(word *t, word x, word k, long n, long z) {
  word sums[64] = {0};
  LOOP {
    word v = t[i];
    sums[i & 63] += x;
    CHOOSE;
  }
  return x;
}

// CHECK-LABEL: zeroed:
// CHECK: cmov
word zeroed(word *t, const char *d, word x, word k, long n, long z, char *restrict seen) {
  LOOP {
    struct page *page = (struct page *)t + i * z;
    __builtin_memset(page->bytes, 0, 32);
    if (d[i])
      seen[i] = 1;
    word v = t[i];
    page->bytes[3] = 0;
    CHOOSE;
  }
  return x;
}

// CHECK-LABEL: copied_back:
// CHECK: cmov
word copied_back(word *t, const char *d, word x, word k, long n, long z, char *restrict saved) {
  LOOP {
    struct page *page = (struct page *)t + i * z;
    __builtin_memcpy(saved, page->bytes, 32);
    if (d[i])
      page->tag = 1;
    word v = t[i];
    __builtin_memcpy(page->bytes, saved, 32);
    CHOOSE;
  }
  return x;
}
