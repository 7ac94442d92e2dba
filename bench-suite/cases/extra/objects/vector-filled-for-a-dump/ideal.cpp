#include <vector>
void dump(const std::vector<int> &);

int step(const int *cells, unsigned count, bool tracing) {
  if (!tracing) return cells[0];
  std::vector<int> doubled(count);
  for (unsigned i = 0; i < count; i++) doubled[i] = 2 * cells[i];
  if (tracing) dump(doubled);
  return cells[0];
}
