// ASan and UBSan report the same faults at the same places with the plugin, which still acts. Each
// fault is in work that a pass could otherwise move off the path taken, or delete.
//
// RUN: source %S/Inputs/checks.sh
// RUN: export ASAN_OPTIONS=detect_leaks=0
// RUN: report() {
// RUN:   { "$@" 2>&1 || true; } | grep -E '^(SUMMARY|READ|WRITE)|sanitizers.c:' | sed -E 's/0x\w+|\(.*\)//g'
// RUN: }
// RUN: compare() {
// RUN:   clang -O2 -g -fsanitize=$1 %s kernel.c -o plain
// RUN:   %clang -O2 -g -fsanitize=$1 %s kernel.c -o with 2>&1 | reports_a_change
// RUN:   for fault in "${@:2}"; do
// RUN:     report ./plain $fault > expected
// RUN:     report ./with $fault | diff expected -
// RUN:   done
// RUN: }
// RUN: compare address load store clear freed
// RUN: compare undefined overflow shift
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define APART __attribute__((noinline))

volatile int sink, never, past_the_end = 4;
int calls;

unsigned on_insert(unsigned hash) { return hash; }
unsigned on_erase(unsigned key, unsigned hash) { return key + hash; }

APART void load(const long *table, int at, int wanted) {
  long entry = table[at];
  calls++;
  if (wanted)
    sink = entry;
}

APART void store(int at, int wanted) {
  int local[4] = {0};
  local[at] = 1;
  if (wanted)
    sink = local[sink];
}

APART void clear(int size, int wanted) {
  char local[24];
  memset(local, 1, size);
  if (wanted)
    sink = local[sink];
}

APART void compute(int a, int b, int by, int wanted) {
  int result = (a + b) << by;
  if (wanted)
    sink = result;
}

int main(int argc, char **argv) {
  long *volatile table = calloc(4, sizeof(long));
  if (!strcmp(argv[1], "load"))
    load(table, past_the_end, never);
  if (!strcmp(argv[1], "store"))
    store(past_the_end, never);
  if (!strcmp(argv[1], "clear"))
    clear(past_the_end * 8, never);
  if (!strcmp(argv[1], "overflow"))
    compute(INT_MAX, argc, 0, never);
  if (!strcmp(argv[1], "shift"))
    compute(0, 0, past_the_end * 8, never);
  free(table);
  if (!strcmp(argv[1], "freed"))
    load(table, 0, never);
  return 0;
}
