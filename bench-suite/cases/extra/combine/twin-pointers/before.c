// The source and the destination start equal and advance alike, so the move between them is dead.
#include <string.h>
long squeeze(char *s, long records) {
  char *from = s, *to = s;
  while (records--) {
    long size = (*from & 3) + 1;
    if (to != from) memmove(to, from, size);
    to += size;
    from += size;
  }
  return to - s;
}
