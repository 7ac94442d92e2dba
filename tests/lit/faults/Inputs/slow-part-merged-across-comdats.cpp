#include "slow-part-merged-across-comdats.h"
#include <cstdio>

long push_both(List *, long, long);
void (*volatile on_full)(List *) = [](List *list) { list->capacity++; };
void grow(List *list) { on_full(list); }

int main(int count, char **) {
  long items[3];
  List list = {items, 0, count};
  push_safely(&list, count, count + 1);
  std::printf("%ld\n", push_both(&list, 3, 4));
}
