#include <stdio.h>
#include <vector>
void dump(const std::vector<int> &);

static unsigned long sum;
int step(const int *, unsigned, bool);
void dump(const std::vector<int> &v) { sum += v.back(); }
static const int cells[32] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = step(cells, 10 + i % 8, i % 32 == 0);
    sum += result;
  }
  printf("%lu\n", sum);
}
