// before.cpp as an ideal pass would leave it.
#include <vector>
struct Filter { double z1, z2; void reset(); };
double run(Filter &f, const std::vector<unsigned> &samples) {
  double out = 0;
  Filter l = f;
  for (unsigned x : samples) {
    if (x < 3000) f = l, f.reset(), l = f;
    l.z1 = l.z1 * 0.5 + x;
    l.z2 = l.z2 / 3 - l.z1;
    out += l.z2;
  }
  f = l;
  return out;
}
