#include <stdio.h>
#include <string>
void write_line(const std::string &line);
extern int verbosity;

static unsigned long sum;
int open_file(const std::string &, int);
int verbosity;
void write_line(const std::string &line) { sum += line.size(); }
static const std::string path = "settings/default.conf";

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = open_file(path, i % 32);
    sum += result;
  }
  printf("%lu\n", sum);
}
