#include <stdio.h>
struct table { int size, weight[120]; };

static unsigned long sum;
long weigh(const struct table *, const unsigned char *, int);
static const struct table table = {3, {1, 2, 3, 4, 5}};
static const unsigned char keys[] = {1, 4, 2, 3};

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = weigh(&table, keys, i % 4);
    sum += result;
  }
  printf("%lu\n", sum);
}
