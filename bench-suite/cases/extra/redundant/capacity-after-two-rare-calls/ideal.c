// before.c as an ideal pass would leave it.
struct block { long size, used; };
struct arena { struct block *top; };
struct pool { struct arena *arena; };
void trim(struct pool *), extend(struct pool *, long);
static long room(const struct pool *p) { return (p->arena->top->size - p->arena->top->used) / 24; }
long reserve(struct pool *p, long wanted) {
  long left = room(p);
  if (left < wanted) extend(p, wanted);
  else if (left > 5000) trim(p);
  else return left - wanted;
  return room(p) - wanted;
}
