#include "../../driver.h"
#include <vector>
struct Record { long a, b, c; };
unsigned long spare(std::vector<Record> &records, unsigned long low, unsigned long high);
void compact(std::vector<Record> &) { events++; }
void warn(unsigned long) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  std::vector<Record> records(20);
  for (unsigned i = 0; i < 4000; i++) sum += spare(records, i % 64 ? 3 : 30, 100 + i);
  printf("%lu\n", sum + events);
}
