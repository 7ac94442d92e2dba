#include <stdio.h>
struct node { struct node *next; int key, count; };

static unsigned long sum;
int insert(struct node **, int);
static struct node *head;

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = insert(&head, i % 5);
    sum += result;
  }
  printf("%lu\n", sum);
}
