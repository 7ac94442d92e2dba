// before.c as an ideal pass would leave it.
struct value { unsigned tag, want; long payload; };

static long payload(const struct value *v, unsigned bits) {
  (void)bits;
  return v->payload;
}
long read_if(const struct value *v, unsigned a, unsigned b) {
  if ((v->tag & (a | b)) != (a | b)) return 0;
  return payload(v, a) + 1;
}
