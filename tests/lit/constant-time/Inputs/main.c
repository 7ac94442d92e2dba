// Runs each shape under Memcheck, and prints its results and whether it drew a report.
#include "shapes.h"
#include <stdio.h>
#include <valgrind/memcheck.h>

#define SECRET(x) VALGRIND_MAKE_MEM_UNDEFINED(&(x), sizeof(x))
#define PUBLIC(x) VALGRIND_MAKE_MEM_DEFINED(&(x), sizeof(x))

extern const struct shape __start_shapes[], __stop_shapes[];

void note(void) {}
word pure(word x) { return x * x + 1; }

static word run(const struct shape *shape, word flag, word bit, word n) {
  word secret[LENGTH] = {bit, -bit, 3, 0, 5, 1, 8, bit}, known[LENGTH] = {1, 2, 3, 4, 5, 6, 7, 8};
  word mixed = bit;
  unsigned halves[LENGTH] = {bit, 0, 7, bit, 2, 0, 1, 9};
  short events[LENGTH] = {2, 0, 1, 3, 2, 2, 0, 1};
  SECRET(secret), SECRET(halves);
  if (!flag)
    SECRET(mixed);
  word result = shape->run(secret, flag, 12345, 67890, n, mixed, known, events, halves);
  PUBLIC(result), PUBLIC(sum), PUBLIC(count), PUBLIC(bytes);
  return result + sum[0] + sum[1] + count + bytes[0];
}

int main(void) {
  for (const struct shape *shape = __start_shapes; shape < __stop_shapes; shape++) {
    unsigned before = VALGRIND_COUNT_ERRORS;
    for (word input = 0; input < 8; input++)
      printf("%s %lu\n", shape->name, run(shape, input & 1, input >> 1 & 1, input >> 2 ? LENGTH : 0));
    if (VALGRIND_COUNT_ERRORS > before)
      printf("leaks: %s\n", shape->name);
  }
}
