// The key is measured in each round for a modulo, because the rare call could change it.
#include <cstring>
#include <string>
void bad_byte(long);
unsigned cipher(const std::string &s, const char *key) {
  unsigned sum = 0;
  for (unsigned long i = 0; i < s.size(); i++) {
    sum += s[i] ^ key[i % std::strlen(key)];
    if (s[i] == 'q') bad_byte(i);
  }
  return sum;
}
