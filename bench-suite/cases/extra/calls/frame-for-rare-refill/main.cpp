#include "../../driver.h"
struct Input { const unsigned *at, *end; void refill(); };
unsigned next_word(Input &in);
void Input::refill() { at = data, end = data + 256; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  Input in{};
  for (unsigned i = 0; i < 4000; i++) sum += next_word(in);
  printf("%lu\n", sum + events);
}
