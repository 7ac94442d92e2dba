#include <stdio.h>

struct record { long score, detail[15]; };

void keep_best(struct record *best, const struct record *next);

int main(void) {
  unsigned long sum = 0;
  struct record best = {0}, next = {0};
  for (int i = 0; i < 20000; i++) {
    next.score = i >> 8;
    keep_best(&best, &next);
    sum += best.score;
  }
  printf("%lu\n", sum);
  return 0;
}
