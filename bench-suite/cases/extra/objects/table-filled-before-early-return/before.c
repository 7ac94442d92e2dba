// The table is allocated and filled by a loop before the check that usually returns.
#include <stdlib.h>
long search(const int *table, int size, int key);

long lookup(int size, int key, int cached) {
  int *table = malloc(size * sizeof *table);
  if (!table) return -1;
  for (int i = 0; i < size; i++) table[i] = i * i + key;
  if (cached >= 0) {
    free(table);
    return cached;
  }
  long found = search(table, size, key);
  free(table);
  return found;
}
