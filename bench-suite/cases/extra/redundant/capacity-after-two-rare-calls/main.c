#include "../../driver.h"
struct block { long size, used; };
struct arena { struct block *top; };
struct pool { struct arena *arena; };
long reserve(struct pool *p, long wanted);
void trim(struct pool *p) { events++; }
void extend(struct pool *p, long n) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  struct block b = {2500, 60}; struct arena a = {&b}; struct pool p = {&a};
  for (unsigned i = 0; i < 4000; i++) sum += reserve(&p, i % 103);
  printf("%lu\n", sum + events);
}
