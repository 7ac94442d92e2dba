#include "../../driver.h"
struct node { struct node *next; };
void number(const struct node *list, unsigned *out);
static struct node nodes[20];

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (int i = 0; i < 19; i++) nodes[i].next = nodes + i + 1;
  for (unsigned i = 0; i < 4000; i++) sum += (number(nodes + (i & 3), data), data[i & 15]);
  printf("%lu\n", sum + events);
}
