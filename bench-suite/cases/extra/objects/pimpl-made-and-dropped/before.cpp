// The state, which owns a vector, is made before the mode says that it is not wanted.
#include <memory>
#include <vector>
struct Window { std::vector<float> taps; int at = 0; explicit Window(int n) : taps(n, 1.0f) {} };
int smooth(Window &, int sample);

int filter(int sample, int mode) {
  auto window = std::make_unique<Window>(8);
  switch (mode) {
  case 1: return -sample;
  case 2: return smooth(*window, sample);
  default: return sample;
  }
}
