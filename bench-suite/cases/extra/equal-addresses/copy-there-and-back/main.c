#include <stdio.h>

struct block { long word[12]; };
void repair(struct block *);

void validate(struct block *p);

void repair(struct block *b) { b->word[1]++; }

int main(void) {
  unsigned long sum = 0;
  struct block b = {{0}};
  for (int i = 0; i < 20000; i++) {
    b.word[0] = (i & 255) - 1;
    validate(&b);
    sum += b.word[1];
  }
  printf("%lu\n", sum);
  return 0;
}
