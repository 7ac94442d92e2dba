// The branch on the tag's class settles the accessor's own test of the tag's bits.
#include <stdlib.h>

struct value { unsigned tag, want; long payload; };

static long payload(const struct value *v, unsigned bits) {
  if ((v->tag & bits) != bits) abort();
  return v->payload;
}
long read_if(const struct value *v, unsigned a, unsigned b) {
  if ((v->tag & (a | b)) != (a | b)) return 0;
  return payload(v, a) + 1;
}
