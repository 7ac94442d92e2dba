#include <stdio.h>
long search(const int *table, int size, int key);

static unsigned long sum;
long lookup(int, int, int);
long search(const int *table, int size, int key) { return table[key % size]; }

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = lookup(20 + i % 8, i, i % 32 - 1);
    sum += result;
  }
  printf("%lu\n", sum);
}
