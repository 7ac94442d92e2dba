#include <stdio.h>
#include <vector>
long median(std::vector<int> &values);

static unsigned long sum;
long summarise(const std::vector<int> &, bool);
long median(std::vector<int> &values) { return values[values.size() / 2]; }
static const std::vector<int> values(24, 5);

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = summarise(values, i % 32 == 0);
    sum += result;
  }
  printf("%lu\n", sum);
}
