#include "../../driver.h"
struct node { struct node *next; unsigned a, b; };
int descents(const struct node *n);
static struct node nodes[40];

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (int i = 0; i < 40; i++) nodes[i] = (struct node){i < 39 ? nodes + i + 1 : 0, data[i], data[i + 40]};
  for (unsigned i = 0; i < 4000; i++) sum += descents(nodes + (i & 7));
  printf("%lu\n", sum + events);
}
