// The filter's two taps go through memory for each sample, because of the rare reset before them.
#include <vector>
struct Filter { double z1, z2; void reset(); };
double run(Filter &f, const std::vector<unsigned> &samples) {
  double out = 0;
  for (unsigned x : samples) {
    if (x < 3000) f.reset();
    f.z1 = f.z1 * 0.5 + x;
    f.z2 = f.z2 / 3 - f.z1;
    out += f.z2;
  }
  return out;
}
