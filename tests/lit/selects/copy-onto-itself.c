// A copy whose chosen source is its target is skipped, if the source branched on that choice.
// RUN: DDE_PASSES='dde<guess>' DDE_LOG=log %clang --target=x86_64-linux-gnu -O2 -c %s
// RUN: test "$(awk -F'\t' '$4 ~ /onto itself/ { print $2 }' log | sort -u | xargs)" = 'keep_best'
struct wide { long items[100]; };

void keep_best(struct wide *best, const struct wide *next, int is_better) {
  *best = *(is_better ? next : best);
}

void third_place(struct wide *to, const struct wide *best, const struct wide *next, int is_better) {
  *to = *(is_better ? next : best);
}
