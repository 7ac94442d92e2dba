#include <stdio.h>
#include <array>
using Row = std::array<long, 48>;

static unsigned long sum;
void reset(Row *, int, long);
static Row rows[4];

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = (reset(rows, i % 4, i), rows[1][5]);
    sum += result;
  }
  printf("%lu\n", sum);
}
