#include <stdio.h>

struct body { long x; int id; short kind; char flag; double mass; };

void clamp_body(struct body *p, long limit);

int main(void) {
  unsigned long sum = 0;
  struct body b = {0, 5, 2, 0, 1.5};
  for (int i = 0; i < 20000; i++) {
    b.x = i & 255;
    clamp_body(&b, 253);
    sum += b.x + b.id;
  }
  printf("%lu\n", sum);
  return 0;
}
