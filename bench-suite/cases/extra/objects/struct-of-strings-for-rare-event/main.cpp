#include <stdio.h>
#include <string>
#include <vector>
struct Event { std::string what; std::vector<int> where; int code; };
void publish(const Event &);

static unsigned long sum;
int moved(int, int, int);
void publish(const Event &e) { sum += e.what.size() + e.where[1]; }

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = moved(i, i % 7, i % 32 == 0);
    sum += result;
  }
  printf("%lu\n", sum);
}
