// before.c as an ideal pass would leave it.
struct ring { int *data; unsigned long len, cap; };

int ring_get(const struct ring *r, unsigned long i) {
  if (r->len == 0 || r->len > r->cap) return -1;
  unsigned long k = i % r->len;
  return r->data[k];
}
