// before.cpp as an ideal pass would leave it.
#include <string>

struct Scanner { std::string text; const unsigned char *classes; };
void escape(Scanner &) noexcept;

long classify(Scanner &s, long n) {
  long t = 0;
  const char *text = s.text.data(); const unsigned char *classes = s.classes;
  for (long i = 0; i < n; i++) {
    unsigned char c = text[i];
    if (c == '\\') { escape(s); text = s.text.data(); classes = s.classes; }
    t += classes[c];
  }
  return t;
}
