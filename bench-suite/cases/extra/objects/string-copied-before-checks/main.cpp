#include <stdio.h>
#include <string>
long normalise(std::string &name);

static unsigned long sum;
long admit(const std::string &, int, int);
long normalise(std::string &name) { return name[3]; }
static const std::string name = "a name that is too long for the small buffer";

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = admit(name, i % 22, i % 3);
    sum += result;
  }
  printf("%lu\n", sum);
}
