// before.c as an ideal pass would leave it.
#include <string.h>
long squeeze(char *s, long records) {
  char *from = s;
  while (records--) {
    long size = (*from & 3) + 1;
    from += size;
  }
  return from - s;
}
