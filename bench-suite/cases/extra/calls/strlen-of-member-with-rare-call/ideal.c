// before.c as an ideal pass would leave it.
#include <string.h>
struct user { const char *name; };
void flag_char(struct user *, long);
unsigned vowels(struct user *u) {
  unsigned count = 0;
  for (size_t i = 0, n = strlen(u->name); i < n; i++) {
    char c = u->name[i];
    if (c == 'z') flag_char(u, i), n = strlen(u->name);
    count += c == 'a' || c == 'e';
  }
  return count;
}
