#include <stdio.h>

extern int *table;
extern unsigned long mask;
void fault(void);

long gather(const unsigned long *keys, long n);

static int cells[16] = {1, 2, 3, 4, 5};
int *table = cells;
unsigned long mask = 15;
void fault(void) { mask ^= 8; }

int main(void) {
  unsigned long sum = 0;
  unsigned long keys[32];
  for (int k = 0; k < 32; k++) keys[k] = k + 1;
  for (int i = 0; i < 20000; i++) {
    keys[3] = i & 127;
    sum += gather(keys, 32);
  }
  printf("%lu\n", sum);
  return 0;
}
