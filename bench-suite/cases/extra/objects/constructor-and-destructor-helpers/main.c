#include <stdio.h>
struct buffer { char *bytes; unsigned long used, room; };
long drain(struct buffer *, int source);

static unsigned long sum;
long poll_source(int, int);
long drain(struct buffer *b, int source) { return b->room + source; }

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = poll_source(i % 5, i % 32 == 0);
    sum += result;
  }
  printf("%lu\n", sum);
}
