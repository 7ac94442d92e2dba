#include <stdio.h>
#include <string>
int parse(int token);
void complain(const std::string &context);

static unsigned long sum;
int parse_header(int);
int parse(int token) { return token % 32 - 1; }
void complain(const std::string &context) { sum += context.size(); }

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = parse_header(i);
    sum += result;
  }
  printf("%lu\n", sum);
}
