#include <stdio.h>
#include <memory>
#include <vector>
struct Window { std::vector<float> taps; int at = 0; explicit Window(int n) : taps(n, 1.0f) {} };
int smooth(Window &, int sample);

static unsigned long sum;
int filter(int, int);
int smooth(Window &w, int sample) { return sample * w.taps[3]; }

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = filter(i, i % 32);
    sum += result;
  }
  printf("%lu\n", sum);
}
