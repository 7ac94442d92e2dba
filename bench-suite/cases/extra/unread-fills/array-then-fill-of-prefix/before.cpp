// The array is value-initialised, though only its copied prefix is ever read.
#include <string.h>
#include <array>

int checksum(const char *text, unsigned long n) {
  std::array<char, 1024> line{};
  if (n == 0 || n > line.size()) return 0;
  memcpy(line.data(), text, n);
  return line[0] + line[n / 2] + line[n - 1];
}
