#include <stdio.h>
#include <string>
struct User {
  std::string name_;
  std::string name() const { return name_; }
};

static unsigned long sum;
unsigned long width(const User &);
static const User users[] = {{"Wolfgang Amadeus Mozart"}, {"Johann Sebastian Bach"}, {"Liszt"}};

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = width(users[i % 3]);
    sum += result;
  }
  printf("%lu\n", sum);
}
