// before.c as an ideal pass would leave it.
struct parser { int depth; long pos; };
long parse_nested(struct parser *, int);

long parse_value(struct parser *p, int c) {
  long r;
  if (c < 250) { p->pos++; r = c; }
  else { p->depth++; r = parse_nested(p, c); p->depth--; }
  return r;
}
