#include <stdio.h>

struct value { unsigned tag, want; long payload; };

long read_if(const struct value *v, unsigned a, unsigned b);

int main(void) {
  unsigned long sum = 0;
  struct value v = {7, 0, 0};
  for (int i = 0; i < 20000; i++) {
    v.payload = i;
    sum += read_if(&v, 1, i & 6);
  }
  printf("%lu\n", sum);
  return 0;
}
