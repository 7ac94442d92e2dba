#include <stdio.h>
#include <string>
void sound(const std::string &label);

static unsigned long sum;
bool watch(const std::string &, int, int);
void sound(const std::string &label) { sum += label.size(); }
static const std::string sensor = "north boiler";

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = watch(sensor, i % 32, 30);
    sum += result;
  }
  printf("%lu\n", sum);
}
