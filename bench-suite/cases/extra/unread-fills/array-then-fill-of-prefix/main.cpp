#include <stdio.h>

int checksum(const char *text, unsigned long n);

int main() {
  unsigned long sum = 0;
  for (int i = 0; i < 20000; i++) {
    sum += checksum("a line of text, of no great length", 10 + (i & 15));
  }
  printf("%lu\n", sum);
  return 0;
}
