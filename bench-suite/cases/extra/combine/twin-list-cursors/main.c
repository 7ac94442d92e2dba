#include "../../driver.h"
struct node { struct node *next; unsigned key; };
unsigned pairs(const struct node *head);
static struct node nodes[40];

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (int i = 0; i < 40; i++) nodes[i] = (struct node){i < 39 ? nodes + i + 1 : 0, data[i]};
  for (unsigned i = 0; i < 4000; i++) sum += pairs(nodes + (i & 7));
  printf("%lu\n", sum + events);
}
