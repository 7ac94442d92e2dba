// Runs each case under Memcheck, with its secrets undefined, and prints its reports and a checksum.
#include <setjmp.h>
#include <stdio.h>
#include <valgrind/memcheck.h>

#include "secrets.h"

#define SECRET(x) VALGRIND_MAKE_MEM_UNDEFINED(&(x), sizeof(x))
#define PUBLIC(x) VALGRIND_MAKE_MEM_DEFINED(&(x), sizeof(x))

enum { INPUTS = 12, WORDS = 48, MOST_PUTS = 24 };

extern void (*const cases[])(const struct input *);
u64 state[4];
static u64 checksum, seed, shown;
static jmp_buf stop;

static void show(u64 value) { checksum = (checksum ^ value ^ checksum >> 29) * 0x9e3779b97f4a7c15; }

// Half the numbers are small, so that comparisons go both ways.
u64 get(void) {
  seed = seed * 6364136223846793005 + 1442695040888963407;
  return seed >> 63 ? seed >> 40 & 3 : seed * seed ^ seed >> 32;
}

void put(u64 value) {
  PUBLIC(value);
  show(value);
  if (++shown == MOST_PUTS)
    longjmp(stop, 1);
}

void trace(void) { show(1); }

static void run(void (*call)(const struct input *), int round) {
  static const long lengths[] = {3, 9, 1, 37, 0};
  static u64 key[WORDS], out[WORDS], row[WORDS], table[WORDS];
  seed = round, shown = 0;
  for (int i = 0; i < WORDS; i++)
    key[i] = get(), out[i] = get(), row[i] = get(), table[i] = get() | 1, state[i % 4] = get();
  struct input in = {get(), get(), get() & 1, key, out, get(), get(), lengths[round % 5], round % 4, 0, row, table};
  SECRET(in.s0), SECRET(in.s1), SECRET(in.bit), SECRET(key), SECRET(out), SECRET(state);
  if (!setjmp(stop))
    call(&in);
  PUBLIC(out), PUBLIC(state);
  for (int i = 0; i < WORDS; i++)
    show(out[i] + state[i % 4]);
}

int main(void) {
  for (int index = 0; cases[index]; index++) {
    unsigned before = VALGRIND_COUNT_ERRORS;
    checksum = 0;
    for (int round = 0; round < INPUTS; round++)
      run(cases[index], round);
    PUBLIC(checksum);
    printf("%u %llx\n", VALGRIND_COUNT_ERRORS - before, checksum);
  }
}
