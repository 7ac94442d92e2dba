// before.cpp as an ideal pass would leave it.
#include <memory>
#include <string.h>

long consume(const int *, unsigned long) noexcept;

long snapshot(const int *in, unsigned n) {
  if (!n) return 0;
  int *v = std::allocator<int>().allocate(n);
  memcpy(v, in, n * sizeof(int));
  long r = consume(v, n);
  std::allocator<int>().deallocate(v, n);
  return r;
}
