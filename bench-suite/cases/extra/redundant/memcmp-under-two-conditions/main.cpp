#include "../../driver.h"
#include <string_view>
int matches(std::string_view a, std::string_view b, bool first, bool second);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += matches({text, 100}, {text + (i % 16 == 0), 100}, i & 31, i & 63);
  printf("%lu\n", sum + events);
}
