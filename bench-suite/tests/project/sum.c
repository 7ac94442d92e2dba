/* Sums what a loop finds. The macros make it misbehave on purpose. */
#include "scale.h"
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

struct route { int hop, cost, mtu, ttl; };
unsigned long probes;

__attribute__((noinline)) int reroute(int a, int b, int c, int d) { return a + 2 * b + c * d; }

/* The loads are needed only on the rare path, so the plugin has something to do. */
__attribute__((noinline)) int probe(const struct route *route, int stale) {
  int hop = route->hop, cost = route->cost, mtu = route->mtu, ttl = route->ttl;
  probes++;
  return stale ? reroute(hop, cost, mtu, ttl) : 0;
}

int main(int argc, char **argv) {
  int count = argc > 1 ? atoi(argv[1]) : 20000;
  struct route route = {argc, 2, 3, 4};
  long sum = 0;
  for (int i = 0; i < count; i++)
    sum += i + probe(&route, i % 64 == 0);
#ifdef WRONG
  sum++;
#endif
#ifdef CRASH
  abort();
#endif
#ifdef HANG
  for (volatile int forever = 1; forever;) {}
#endif
#ifdef PID
  printf("process %d\n", (int)getpid());
#endif
  printf("sum %ld\n", sum * SCALE);
  return 0;
}
