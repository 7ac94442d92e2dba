// AddressSanitizer reports each bug, though its access is dead on the path taken.
//
// RUN: source %S/Inputs/compare.sh
// RUN: same_reports -fsanitize=address load call string byval store fill scope counter twice
#include "Inputs/bugs.h"

APART void load(const int *cell, int mode) {
  int value = *cell;
  SOMETIMES(mode, value);
}

APART void call(const int *cell, int mode) {
  int value = peek(cell);
  SOMETIMES(mode, value);
}

APART void string(const char *text, int mode) {
  long length = strlen(text);
  SOMETIMES(mode, length);
}

APART void byval(const struct pack *pack, int mode) {
  long value = ignore(*pack, mode);
  SOMETIMES(mode, value);
}

APART void store(int at, int mode) {
  int local[4] = {0};
  local[at] = 1;
  SOMETIMES(mode, local[sink]);
}

APART void fill(int *row, long cleared, long written) {
  memset(row, 0, cleared * sizeof *row);
  for (long i = 0; i < written; i++)
    row[i] = i * i;
}

int *volatile stale;
APART void scope(int mode) {
  {
    int local[2] = {1, 2};
    stale = local;
  }
  int value = *stale;
  SOMETIMES(mode, value);
}

int counts[4];
APART void counter(int *count, const int *events, int n) {
  for (int i = 0; i < n; i++)
    if (events[i])
      ++*count;
}

APART void twice(int *cell, int mode) {
  if (RARELY(mode == 1))
    show(1);
  else if (RARELY(mode == 2))
    free(cell);
  else
    sink = *cell;
  sink = *cell;
}

int main(int argc, char **argv) {
  int *volatile live = calloc(16, sizeof(int)), *volatile freed = calloc(16, sizeof(int));
  free(freed);
  int events[4] = {0, always, 0, always};
  load(ASKED("load") ? freed : live, never);
  call(ASKED("call") ? live + 16 : live, never + ASKED("call"));
  string((char *)(ASKED("string") ? freed : live), never);
  byval((struct pack *)(ASKED("byval") ? freed : live), never);
  store(ASKED("store") ? 4 * always : 0, never);
  fill(live, ASKED("fill") ? 17 : 16, 16 * always);
  if (ASKED("scope"))
    scope(never);
  counter(ASKED("counter") ? freed : counts, events, 4 * always);
  twice(live, ASKED("twice") ? 2 : never);
  show(counts[0] + calls);
}
