// One helper makes a buffer of two blocks and another frees it. Only the rare path uses it.
#include <stdlib.h>
struct buffer { char *bytes; unsigned long used, room; };
long drain(struct buffer *, int source);

__attribute__((noinline)) static struct buffer *buffer_new(unsigned long room) {
  struct buffer *b = malloc(sizeof *b);
  if (!b) return 0;
  b->bytes = malloc(room);
  b->used = 0;
  b->room = room;
  return b;
}

__attribute__((noinline)) static void buffer_free(struct buffer *b) {
  if (!b) return;
  free(b->bytes);
  free(b);
}

long poll_source(int source, int pending) {
  struct buffer *b = buffer_new(64 + source);
  long got = pending ? drain(b, source) : 0;
  buffer_free(b);
  return got;
}
