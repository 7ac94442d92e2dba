// The default is computed by a loop with a call that only reads, and is seldom used.
#include <cstring>
#include <span>
static unsigned long longest(std::span<const char *const> names) {
  unsigned long most = 0;
  for (const char *name : names)
    if (std::strlen(name) > most) most = std::strlen(name);
  return most;
}
unsigned long column_width(std::span<const char *const> names, unsigned long wanted) {
  unsigned long fallback = longest(names);
  return wanted ? wanted : fallback;
}
