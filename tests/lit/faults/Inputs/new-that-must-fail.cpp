#include <cstdio>
#include <new>
void convert(long, bool);
void fill(long *) noexcept {}
int main() {
  try {
    convert(-1, false);
    std::puts("accepted");
  } catch (const std::bad_alloc &) {
    std::puts("refused");
  }
}
