// The vector's zeroes are all copied over before anything reads them.
#include <string.h>
#include <vector>

long consume(const int *, unsigned long) noexcept;

long snapshot(const int *in, unsigned n) {
  if (!n) return 0;
  std::vector<int> v(n);
  memcpy(v.data(), in, n * sizeof(int));
  return consume(v.data(), n);
}
