#include <stdio.h>
#include <stdlib.h>

struct list { long *items, count, capacity; };

__attribute__((noinline)) void grow(struct list *list) {
  list->capacity = 2 * list->capacity + 8;
  list->items = realloc(list->items, list->capacity * sizeof(long));
}

__attribute__((noinline)) void push(struct list *list, long item) {
  if (list->count == list->capacity)
    grow(list);
  list->items[list->count++] = item;
}

int main(void) {
  struct list list = {0};
  for (long item = 0; item < 100; item++)
    push(&list, item);
  printf("%ld\n", list.items[99]);
  return list.count != 100;
}
