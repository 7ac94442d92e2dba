// before.c as an ideal pass would leave it.
struct block { long word[12]; };
void repair(struct block *);

void validate(struct block *p) {
  if (p->word[0] >= 0) return;
  struct block b = *p;
  repair(&b);
  *p = b;
}
