#include "../../driver.h"
#include <numeric>
#include <vector>
struct Account { bool closed; int tier; std::vector<unsigned> items; };
unsigned long fee(const Account &a);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  Account a{false, 0, {data, data + 100}};
  for (unsigned i = 0; i < 4000; i++) sum += (a.tier = i & 31, fee(a));
  printf("%lu\n", sum + events);
}
