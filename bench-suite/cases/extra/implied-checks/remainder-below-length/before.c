// A remainder by the length is below the length, and so below the capacity.
#include <stdlib.h>

struct ring { int *data; unsigned long len, cap; };

int ring_get(const struct ring *r, unsigned long i) {
  if (r->len == 0 || r->len > r->cap) return -1;
  unsigned long k = i % r->len;
  if (k >= r->cap) abort();
  return r->data[k];
}
