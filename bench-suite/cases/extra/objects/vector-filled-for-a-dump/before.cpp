// A loop fills the vector, which only a dump reads.
#include <vector>
void dump(const std::vector<int> &);

int step(const int *cells, unsigned count, bool tracing) {
  std::vector<int> doubled(count);
  for (unsigned i = 0; i < count; i++) doubled[i] = 2 * cells[i];
  if (tracing) dump(doubled);
  return cells[0];
}
