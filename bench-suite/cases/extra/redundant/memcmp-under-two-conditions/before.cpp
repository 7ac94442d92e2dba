// Two strings are compared under each of two conditions.
#include <string_view>
int matches(std::string_view a, std::string_view b, bool first, bool second) {
  int score = 0;
  if (first && a == b) score += 3;
  if (second && a == b) score *= 5;
  return score;
}
