#include <stdio.h>
#include <optional>
#include <string>

static unsigned long sum;
std::string title(const std::optional<std::string> &);
static const std::optional<std::string> some = "notes", none;

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = title(i % 32 ? some : none).size();
    sum += result;
  }
  printf("%lu\n", sum);
}
