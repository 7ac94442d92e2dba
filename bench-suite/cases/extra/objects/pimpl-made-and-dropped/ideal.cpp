#include <memory>
#include <vector>
struct Window { std::vector<float> taps; int at = 0; explicit Window(int n) : taps(n, 1.0f) {} };
int smooth(Window &, int sample);

int filter(int sample, int mode) {
  if (mode != 2) return mode == 1 ? -sample : sample;
  auto window = std::make_unique<Window>(8);
  switch (mode) {
  case 1: return -sample;
  case 2: return smooth(*window, sample);
  default: return sample;
  }
}
