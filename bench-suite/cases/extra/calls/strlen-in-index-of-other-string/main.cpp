#include "../../driver.h"
#include <cstring>
#include <string>
unsigned cipher(const std::string &s, const char *key);
void bad_byte(long) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  std::string s(text, 60);
  for (unsigned i = 0; i < 4000; i++) sum += cipher(s, text + 230);
  printf("%lu\n", sum + events);
}
