#include "../../driver.h"
struct node { struct node *next; unsigned key, value; };
unsigned lookup(const struct node *list, unsigned key, unsigned fallback);
static struct node nodes[40];

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (int i = 0; i < 40; i++) nodes[i] = (struct node){i < 39 ? nodes + i + 1 : 0, i, data[i]};
  for (unsigned i = 0; i < 4000; i++) sum += lookup(nodes, i % 42, 7);
  printf("%lu\n", sum + events);
}
