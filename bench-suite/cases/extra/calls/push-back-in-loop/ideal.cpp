// before.cpp as an ideal pass would leave it.
struct Buffer { unsigned *items; unsigned long size, capacity; void grow(); };
void append_scaled(Buffer &b, const unsigned *v, long n) {
  Buffer l = b;
  for (long i = 0; i < n; i++) {
    if (l.size == l.capacity) b.size = l.size, b.grow(), l = b;
    l.items[l.size++] = v[i] * 3;
  }
  b.size = l.size;
}
