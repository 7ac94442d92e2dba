#include <stdio.h>
#include <memory>
struct Request { int id, size, flags[10]; };

static unsigned long sum;
std::unique_ptr<Request> make_request(int, int);

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = make_request(i % 8 - 2, i % 900) != nullptr;
    sum += result;
  }
  printf("%lu\n", sum);
}
