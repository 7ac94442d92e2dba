// Each round leaves an int where it had a float. LICM goes by type tags, and would sink the float's store.
// RUN: DDE_PASSES='dde<dde-nest>' %clangxx -O2 -Rpass=dde-nest %s -o program 2>&1 | grep 'parted this loop'
// RUN: ./program
#include <new>

int calls;
__attribute__((weak)) void note() noexcept { calls++; }

__attribute__((weak)) void rounds(void *p, int *q, void *f, int is_ready, short *out, long n) {
  for (long i = 0; i < n; i++) {
    if (is_ready) {
      new (p) int(1);
      out[i] = *q;
      new (f) float(2.5f);
    } else
      note();
    new (p) int(1);
    if (__builtin_expect(i == 1000, 0))
      note();
  }
}

// This address becomes invariant only when the call has left the loop.
__attribute__((weak)) void by_pointer(void **p, float *f, int is_ready, long n) {
  for (long i = 0; i < n; i++) {
    if (!is_ready)
      note(), is_ready = calls;
    new (*p) int(1);
    new (f + i) float(2.5f);
  }
}

// The inner loop becomes a memset that has a type tag.
__attribute__((weak)) void by_fill(void *p, float *f, int is_ready, long n) {
  for (long i = 0; i < n; i++) {
    if (!is_ready)
      note(), is_ready = calls;
    new (p) int(i + 1);
    for (int j = 0; j < 64; j++)
      new (f + j) float(0);
  }
}

int main() {
  float row[64];
  by_fill(row + 5, row, 1, 3);
  if (*std::launder(row + 5) != 0)
    return 1;
  float items[3];
  void *last = items + 2;
  by_pointer(&last, items, 1, 3);
  if (*std::launder(items + 2) != 2.5f)
    return 1;

  alignas(int) char bytes[sizeof(int)];
  short out[4];
  rounds(bytes, (int *)bytes, bytes, 1, out, 4);
  return *std::launder((int *)bytes) != 1;
}
