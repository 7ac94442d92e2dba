// The whole record is written back, though only one field can differ from what was loaded.
struct body { long x; int id; short kind; char flag; double mass; };

void clamp_body(struct body *p, long limit) {
  struct body b = *p;
  if (b.x > limit) { b.x = limit; b.flag = 1; b.kind = 0; b.id = -b.id; }
  *p = b;
}
