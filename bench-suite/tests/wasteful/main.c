/* Each function wastes work in one way, but for `moving`, which only seems to. */
#include <stdio.h>

struct table { long size, scale; };
void note(long);
long weight(long);

__attribute__((noinline)) void fill(struct table *t, long *out) {
  for (long i = 0; i < t->size; i++) /* <script>alert(1)</script> */
    out[i] = out[i / 2] + 1;
}

__attribute__((noinline)) long moving(struct table *t, long *scale) {
  long sum = 0;
  for (long i = 0; i < 5000; i++)
    *scale = i % 7 + sum % 3, sum += t->scale;
  return sum;
}

__attribute__((noinline)) long weigh(long kind, long count) {
  long sum = 0;
  for (long i = 0; i < count; i++) {
    sum += weight(kind);
    if (__builtin_expect(i % 100 == 0, 1))
      note(i);
  }
  return sum;
}

int main(int argc, char **argv) {
  static long out[3000];
  struct table t = {3000, argc};
  fill(&t, out);
  printf("%ld %ld %ld\n", out[2999], moving(&t, &t.scale), weigh(!argv, 1000 * argc));
}
