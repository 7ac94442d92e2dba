#include <stdio.h>

int main(void) {
  int count = 0, sum = 0;
  if (scanf("%d", &count) == 1)
    for (int i = 0; i < count; i++)
      sum += i % 7;
  printf("%d\n", sum);
}
