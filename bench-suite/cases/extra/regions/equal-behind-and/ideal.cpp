// before.cpp as an ideal pass would leave it.
#include <algorithm>
#include <vector>
void resend();
int publish(const std::vector<unsigned> &v, unsigned limit, bool dirty) {
  if (dirty && std::all_of(v.begin(), v.end(), [=](unsigned x) { return x < limit; })) resend();
  return dirty;
}
