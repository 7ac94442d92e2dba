#include <stdio.h>
struct Mesh { int count; float vertex[99]; };

static unsigned long sum;
float radius(const Mesh &);
static const Mesh mesh = {2, {1, 5, 9}};

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = radius(mesh);
    sum += result;
  }
  printf("%lu\n", sum);
}
