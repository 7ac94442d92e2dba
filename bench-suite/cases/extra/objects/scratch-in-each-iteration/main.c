#include <stdio.h>
void emit(const long *record);

static unsigned long sum;
long scan(const int *, int);
void emit(const long *record) { sum += record[0] + record[2]; }
static const int items[] = {4, 8, 15, 16, 23, 42, 7, 9, 11, -1};

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = scan(items, 1 + i % 10);
    sum += result;
  }
  printf("%lu\n", sum);
}
