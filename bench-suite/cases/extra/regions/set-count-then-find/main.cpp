#include "../../driver.h"
#include <map>
#include <string>
long id_of(const std::map<std::string, long> &ids, const std::string &name);

int main(void) {
  unsigned long sum = 0;
  fill_data();
  std::map<std::string, long> ids; std::string names[64];
  for (int i = 0; i < 64; i++) ids[names[i] = std::string(text + i * 3, 5)] = i;
  for (unsigned i = 0; i < 4000; i++) sum += id_of(ids, names[i & 63]);
  printf("%lu\n", sum + events);
}
