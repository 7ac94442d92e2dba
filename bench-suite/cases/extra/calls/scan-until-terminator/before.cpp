// The position and the hash go through memory in a loop with no counter, because of the rare
// refill.
struct Source { const unsigned *at, *end; unsigned long hash; void refill(); };
void skip_field(Source &s) {
  for (;;) {
    if (s.at == s.end) s.refill();
    unsigned x = *s.at++;
    s.hash = s.hash * 9 ^ x;
    if (x % 64 == 0) break;
  }
}
