// before.c as an ideal pass would leave it.
#include <string.h>

struct input { char *data; unsigned long start, len; };

void rewind_input(struct input *in) {
  if (in->start) memmove(in->data, in->data + in->start, in->len);
  in->start = 0;
}
