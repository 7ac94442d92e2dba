#include <stdio.h>
struct State { long registers[40]; };
void report(const State &before, long input);

static unsigned long sum;
long apply(const State &, long, long);
void report(const State &before, long) { sum += before.registers[39]; }
static const State state = {{1, 2, 3}};

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = apply(state, i % 64, 62);
    sum += result;
  }
  printf("%lu\n", sum);
}
