#include <stdio.h>

struct input { char *data; unsigned long start, len; };

void rewind_input(struct input *in);

int main(void) {
  unsigned long sum = 0;
  char data[256] = "some pending input";
  struct input in = {data, 0, 200};
  for (int i = 0; i < 20000; i++) {
    if (i % 4096 == 0) in.start = 1;
    rewind_input(&in);
    sum += data[3];
  }
  printf("%lu\n", sum);
  return 0;
}
