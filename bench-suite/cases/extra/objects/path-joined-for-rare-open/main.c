#include <stdio.h>
int load(const char *path);

static unsigned long sum;
int fetch(const char *, const char *, const int *);
int load(const char *path) { return path[4]; }
static const int cache[32] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 1, 2, 3, 4, 5, 6, 7, 8, 9, 1, 2, 3, 4, 5, 6, 7, 8, 9, 1, 2, 3, 4};

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = fetch("icons/large", "printer.png", &cache[i % 32]);
    sum += result;
  }
  printf("%lu\n", sum);
}
