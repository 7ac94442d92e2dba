#include <stdint.h>
#include <stdio.h>
void run(long, int), overwrite(long, int);
void compare(long *outer, uintptr_t inner) { puts((uintptr_t)outer == inner ? "same" : "distinct"); }
int main(void) {
  run(1, 1);
  overwrite(1, 1);
}
