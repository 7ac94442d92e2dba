// before.cpp as an ideal pass would leave it.
#include <string>

void report(const char *) noexcept;

__attribute__((noinline)) static void check(bool ok, const std::string &message) {
  if (!ok) report(message.c_str());
}
int halve(int x) {
  if (x % 512 == 0) check(x % 512 != 0, "value must not be a multiple of 512");
  return x / 2;
}
