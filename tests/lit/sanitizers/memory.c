// MemorySanitizer reports each use of an uninitialised value, though the use is dead on the path
// taken. It reports nothing where such a value is only carried along.
//
// RUN: source %S/Inputs/compare.sh
// RUN: same_reports -fsanitize=memory argument divisor address size
#include "Inputs/bugs.h"

int table[4] = {1, 2, 3, 4};

APART void argument(const int *reading, int mode) {
  int scaled = scale(*reading);
  SOMETIMES(mode, scaled);
}

APART void divisor(const int *reading, int mode) {
  int share = 1000 / (*reading | 1);
  SOMETIMES(mode, share);
}

APART void address(const int *reading, int mode) {
  int entry = table[*reading & 3];
  SOMETIMES(mode, entry);
}

APART void size(const int *reading, int mode) {
  int *block = calloc((*reading & 3) + 1, sizeof *block);
  SOMETIMES(mode, peek(block));
  free(block);
}

// A branch in place of the select would be a use of the condition.
APART void choose(const int *reading, unsigned value, unsigned *out) {
  unsigned costly = (value * value >> 3) * value % 1001 * (value ^ 99) / 7;
  *out = costly & -(*reading == 0);
}

// So would a guard that compares the sum with its first value.
int sum;
APART void accumulate(const int *reading, const short *events, int n) {
  for (int i = 0; i < n; i++)
    if (events[i])
      sum += *reading;
}

int main(int argc, char **argv) {
  int *volatile set = calloc(1, sizeof(int)), *volatile unset = malloc(sizeof(int));
  argument(ASKED("argument") ? unset : set, never);
  divisor(ASKED("divisor") ? unset : set, never);
  address(ASKED("address") ? unset : set, never);
  size(ASKED("size") ? unset : set, never);
  unsigned chosen;
  short events[4] = {0, always, 0, always};
  choose(unset, argc, &chosen);
  accumulate(unset, events, 4 * always);
  show(calls);
}
