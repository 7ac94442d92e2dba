// before.cpp as an ideal pass would leave it.
#include <cstring>
#include <span>
static unsigned long longest(std::span<const char *const> names) {
  unsigned long most = 0;
  for (const char *name : names)
    if (std::strlen(name) > most) most = std::strlen(name);
  return most;
}
unsigned long column_width(std::span<const char *const> names, unsigned long wanted) {
  return wanted ? wanted : longest(names);
}
