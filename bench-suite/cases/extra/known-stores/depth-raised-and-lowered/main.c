#include <stdio.h>

struct parser { int depth; long pos; };
long parse_nested(struct parser *, int);

long parse_value(struct parser *p, int c);

long parse_nested(struct parser *p, int c) { return p->depth + p->pos + c; }

int main(void) {
  unsigned long sum = 0;
  struct parser p = {0, 0};
  for (int i = 0; i < 20000; i++) {
    sum += parse_value(&p, i & 255);
  }
  printf("%lu\n", sum);
  return 0;
}
