#include "../../driver.h"
struct entry { unsigned id, size; };
unsigned size_of(const struct entry *table, long n, unsigned id);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += size_of((struct entry *)data, 60, data[i & 126]);
  printf("%lu\n", sum + events);
}
