// before.c as an ideal pass would leave it.
struct limits { long low, high, step; };
struct config { struct limits *limits; };
struct session { struct config *config; };
long adjust(struct session **s, long x, int flags) {
  if (!(flags & 7)) return x;
  struct limits *l = (*s)->config->limits;
  if (flags & 1) x += l->low;
  if (flags & 2) x ^= l->high;
  if (flags & 4) x *= l->step;
  return x;
}
