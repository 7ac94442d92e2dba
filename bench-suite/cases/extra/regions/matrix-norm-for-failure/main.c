#include "../../driver.h"
int check(const unsigned *m, int n, int steps, int *calls);
void diverged(unsigned size) { events += size; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  int calls = 0;
  for (unsigned i = 0; i < 4000; i++) sum += check(data, 9, i & 63 ? 1 : 99, &calls);
  printf("%lu\n", sum + events);
}
