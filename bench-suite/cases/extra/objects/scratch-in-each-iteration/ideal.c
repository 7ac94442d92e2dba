#include <stdlib.h>
void emit(const long *record);

long scan(const int *items, int count) {
  long total = 0;
  for (int i = 0; i < count; i++) {
    total += items[i];
    if (items[i] >= 0) continue;
    long *record = calloc(8, sizeof *record);
    if (!record) abort();
    record[0] = i;
    record[1] = items[i];
    emit(record);
    free(record);
  }
  return total;
}
