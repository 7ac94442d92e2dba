// The arrays are compared although a cheap flag decides most calls.
#include <algorithm>
#include <vector>
void resend();
int publish(const std::vector<unsigned> &v, unsigned limit, bool dirty) {
  bool valid = std::all_of(v.begin(), v.end(), [=](unsigned x) { return x < limit; });
  if (dirty && valid) resend();
  return dirty;
}
