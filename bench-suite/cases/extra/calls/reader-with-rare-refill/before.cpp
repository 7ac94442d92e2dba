// The cursor and the end are members, and go through memory in each round because of the rare
// refill.
struct Reader { const unsigned *at, *end; unsigned long count; void refill(); };
unsigned read_sum(Reader &r, long n) {
  unsigned sum = 0;
  while (n--) {
    if (r.at == r.end) r.refill();
    sum = sum * 3 + *r.at++;
    r.count++;
  }
  return sum;
}
