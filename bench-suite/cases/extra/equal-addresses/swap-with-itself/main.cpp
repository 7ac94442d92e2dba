#include <stdio.h>

struct Row { long key, cells[9]; };

void least_first(Row *r);

int main() {
  unsigned long sum = 0;
  Row r[2] = {};
  for (int i = 0; i < 20000; i++) {
    r[1].key = i % 128 ? i : -i;
    least_first(r);
    sum += r[0].key;
  }
  printf("%lu\n", sum);
  return 0;
}
