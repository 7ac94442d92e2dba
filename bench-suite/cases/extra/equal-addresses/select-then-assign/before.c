// The better record is assigned to the best, which mostly is that record itself.
struct record { long score, detail[15]; };

void keep_best(struct record *best, const struct record *next) {
  *best = *(next->score > best->score ? next : best);
}
