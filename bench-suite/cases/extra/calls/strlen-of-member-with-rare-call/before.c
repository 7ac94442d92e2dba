// A name is loaded from its record and measured in each round, because of the rare call.
#include <string.h>
struct user { const char *name; };
void flag_char(struct user *, long);
unsigned vowels(struct user *u) {
  unsigned count = 0;
  for (size_t i = 0; i < strlen(u->name); i++) {
    char c = u->name[i];
    if (c == 'z') flag_char(u, i);
    count += c == 'a' || c == 'e';
  }
  return count;
}
