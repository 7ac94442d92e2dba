// before.cpp as an ideal pass would leave it.
struct Reader { const unsigned *at, *end; unsigned long count; void refill(); };
unsigned read_sum(Reader &r, long n) {
  unsigned sum = 0;
  auto [at, end, count] = r;
  while (n--) {
    if (at == end) r.at = at, r.count = count, r.refill(), at = r.at, end = r.end, count = r.count;
    sum = sum * 3 + *at++;
    count++;
  }
  r.at = at, r.count = count;
  return sum;
}
