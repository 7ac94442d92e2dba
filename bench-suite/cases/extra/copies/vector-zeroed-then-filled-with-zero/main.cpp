#include <stdio.h>
#include <vector>
long tally(std::vector<int> &bins);

static unsigned long sum;
long histogram(unsigned);
long tally(std::vector<int> &bins) { return bins.size() + bins[3]; }

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = histogram(500 + i % 8);
    sum += result;
  }
  printf("%lu\n", sum);
}
