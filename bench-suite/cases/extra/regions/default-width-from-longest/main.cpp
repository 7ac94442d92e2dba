#include "../../driver.h"
#include <cstring>
#include <span>
unsigned long column_width(std::span<const char *const> names, unsigned long wanted);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  const char *names[] = {text + 250, text + 240, text + 200, text + 253};
  for (unsigned i = 0; i < 4000; i++) sum += column_width(names, i & 31);
  printf("%lu\n", sum + events);
}
