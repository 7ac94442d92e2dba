#include "../../driver.h"
struct limits { long low, high, step; };
struct config { struct limits *limits; };
struct session { struct config *config; };
long adjust(struct session **s, long x, int flags);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  struct limits l = {1, 2, 3}; struct config c = {&l}; struct session s = {&c}, *p = &s;
  for (unsigned i = 0; i < 4000; i++) sum += adjust(&p, i, i % 32 ? 7 : 4);
  printf("%lu\n", sum + events);
}
