// The string's data pointer is reloaded after each join with the rare escape handler.
#include <string>

struct Scanner { std::string text; const unsigned char *classes; };
void escape(Scanner &) noexcept;

long classify(Scanner &s, long n) {
  long t = 0;
  for (long i = 0; i < n; i++) {
    unsigned char c = s.text[i];
    if (c == '\\') escape(s);
    t += s.classes[c];
  }
  return t;
}
