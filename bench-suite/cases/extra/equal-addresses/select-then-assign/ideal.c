// before.c as an ideal pass would leave it.
struct record { long score, detail[15]; };

void keep_best(struct record *best, const struct record *next) {
  if (next->score > best->score) *best = *next;
}
