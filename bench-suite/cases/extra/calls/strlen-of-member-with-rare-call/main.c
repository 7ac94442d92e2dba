#include "../../driver.h"
#include <string.h>
struct user { const char *name; };
unsigned vowels(struct user *u);
void flag_char(struct user *u, long at) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  struct user u = {text + 200};
  for (unsigned i = 0; i < 4000; i++) sum += vowels(&u);
  printf("%lu\n", sum + events);
}
