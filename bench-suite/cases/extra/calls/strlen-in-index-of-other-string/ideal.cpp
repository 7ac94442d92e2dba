// before.cpp as an ideal pass would leave it.
#include <cstring>
#include <string>
void bad_byte(long);
unsigned cipher(const std::string &s, const char *key) {
  unsigned sum = 0;
  unsigned long length = std::strlen(key);
  for (unsigned long i = 0; i < s.size(); i++) {
    sum += s[i] ^ key[i % length];
    if (s[i] == 'q') bad_byte(i), length = std::strlen(key);
  }
  return sum;
}
