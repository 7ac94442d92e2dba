// before.c as an ideal pass would leave it.
struct body { long x; int id; short kind; char flag; double mass; };

void clamp_body(struct body *p, long limit) {
  if (p->x > limit) { p->x = limit; p->flag = 1; p->kind = 0; p->id = -p->id; }
}
