// UndefinedBehaviorSanitizer reports each bug, though its result is dead on the path taken.
//
// RUN: source %S/Inputs/compare.sh
// RUN: same_reports -fsanitize=undefined overflow shift index alignment loop
//
// These would go on to trap after their report, and an optimiser need not keep a trap.
// RUN: same_reports '-fsanitize=undefined -fno-sanitize-recover=all' division null
#include "Inputs/bugs.h"
#include <limits.h>

APART void compute(int a, int by, int divisor, int mode) {
  int result = ((a + 1) << by) / divisor;
  SOMETIMES(mode, result);
}

int table[4], after;
APART void look_up(int at, int mode) {
  int entry = table[at];
  SOMETIMES(mode, entry);
}

APART void load(const int *cell, int mode) {
  int value = *cell;
  SOMETIMES(mode, value);
}

APART void unread_sums(int step, int n) {
  int sums[4] = {0};
  for (int i = 0; i < n; i++)
    sums[i & 3] += step;
}

int main(int argc, char **argv) {
  compute(ASKED("overflow") ? INT_MAX : 0, ASKED("shift") ? 40 : 0, !ASKED("division"), never);
  look_up(ASKED("index") ? 4 : 0, never);
  load(ASKED("null") ? 0 : (int *)((char *)table + ASKED("alignment")), never);
  unread_sums(ASKED("loop") ? INT_MAX : 1, 8 * always);
  show(calls);
}
