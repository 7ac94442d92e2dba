// before.cpp as an ideal pass would leave it.
#include <string_view>
int matches(std::string_view a, std::string_view b, bool first, bool second) {
  int score = 0;
  bool equal = (first || second) && a == b;
  if (first && equal) score += 3;
  if (second && equal) score *= 5;
  return score;
}
