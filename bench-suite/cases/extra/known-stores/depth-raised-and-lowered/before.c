// The depth is raised and lowered again on a fast path where nothing can see it.
struct parser { int depth; long pos; };
long parse_nested(struct parser *, int);

long parse_value(struct parser *p, int c) {
  p->depth++;
  long r;
  if (c < 250) { p->pos++; r = c; }
  else r = parse_nested(p, c);
  p->depth--;
  return r;
}
