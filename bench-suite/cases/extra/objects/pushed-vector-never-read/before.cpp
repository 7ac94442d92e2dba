// The positions are collected for a caller that wants only their sum.
#include <vector>

static long walk(const int *steps, int count, std::vector<long> &visited) {
  long at = 0;
  for (int i = 0; i < count; i++) {
    at += steps[i];
    visited.push_back(at);
  }
  return at;
}

long destination(const int *steps, int count) {
  std::vector<long> visited;
  return walk(steps, count, visited);
}
