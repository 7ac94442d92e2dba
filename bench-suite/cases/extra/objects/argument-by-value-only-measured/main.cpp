#include <stdio.h>
#include <vector>

static unsigned long sum;
long mean(const std::vector<int> &);
static const std::vector<int> values = {4, 8, 15, 16, 23, 42};

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = mean(values);
    sum += result;
  }
  printf("%lu\n", sum);
}
