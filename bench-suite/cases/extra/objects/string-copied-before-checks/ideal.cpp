#include <string>
long normalise(std::string &name);

long admit(const std::string &name, int age, int quota) {
  if (age < 18) return -1;
  if (quota == 0) return -2;
  std::string key = name;
  return normalise(key);
}
