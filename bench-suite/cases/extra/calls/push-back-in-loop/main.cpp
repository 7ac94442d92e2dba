#include "../../driver.h"
struct Buffer { unsigned *items; unsigned long size, capacity; void grow(); };
void append_scaled(Buffer &b, const unsigned *v, long n);
void Buffer::grow() { size = 0; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  static unsigned room[500]; Buffer b{room, 0, 500};
  for (unsigned i = 0; i < 4000; i++) sum += (append_scaled(b, data, 100), room[i & 63]);
  printf("%lu\n", sum + events);
}
