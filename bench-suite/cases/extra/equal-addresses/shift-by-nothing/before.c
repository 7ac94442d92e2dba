// Mostly nothing was consumed, and the memmove's two addresses are equal.
#include <string.h>

struct input { char *data; unsigned long start, len; };

void rewind_input(struct input *in) {
  memmove(in->data, in->data + in->start, in->len);
  in->start = 0;
}
