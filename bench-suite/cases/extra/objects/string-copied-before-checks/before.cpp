// The name is copied before two checks, one of which usually returns.
#include <string>
long normalise(std::string &name);

long admit(const std::string &name, int age, int quota) {
  std::string key = name;
  if (age < 18) return -1;
  if (quota == 0) return -2;
  return normalise(key);
}
