#include <stdio.h>

struct entry { long live, data[9]; };

int compact(struct entry *e, int n);

int main(void) {
  unsigned long sum = 0;
  struct entry e[12];
  for (int k = 0; k < 12; k++) e[k] = (struct entry){1, {k}};
  for (int i = 0; i < 20000; i++) {
    e[11].live = i & 1;
    sum += compact(e, 12);
  }
  printf("%lu\n", sum);
  return 0;
}
