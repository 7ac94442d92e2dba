// The block is copied out and mostly straight back, unchanged.
struct block { long word[12]; };
void repair(struct block *);

void validate(struct block *p) {
  struct block b = *p;
  if (b.word[0] < 0) repair(&b);
  *p = b;
}
