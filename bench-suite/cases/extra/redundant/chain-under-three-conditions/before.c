// One pointer chain is followed under each of three conditions.
struct limits { long low, high, step; };
struct config { struct limits *limits; };
struct session { struct config *config; };
long adjust(struct session **s, long x, int flags) {
  if (flags & 1) x += (*s)->config->limits->low;
  if (flags & 2) x ^= (*s)->config->limits->high;
  if (flags & 4) x *= (*s)->config->limits->step;
  return x;
}
