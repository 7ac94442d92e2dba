// The vector's end goes through memory in each round, because of the rare growth.
struct Buffer { unsigned *items; unsigned long size, capacity; void grow(); };
void append_scaled(Buffer &b, const unsigned *v, long n) {
  for (long i = 0; i < n; i++) {
    if (b.size == b.capacity) b.grow();
    b.items[b.size++] = v[i] * 3;
  }
}
