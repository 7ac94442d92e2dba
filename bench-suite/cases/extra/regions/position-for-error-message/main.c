#include "../../driver.h"
int expect(const char *source, long at, char wanted);
void syntax_error(long line, long column) { events += line + column; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += expect(text, i & 127, 'q');
  printf("%lu\n", sum + events);
}
