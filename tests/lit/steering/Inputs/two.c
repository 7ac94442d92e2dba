// Two functions in which a store sinks.
#ifndef FIRST
#define FIRST
#endif
struct error { const char *file; long line, column; };
int report(struct error *);

#define DIGIT(name, last)                                   \
  int name(int c, const char *file, long line, long column) { \
    struct error e = {file, line, column};                  \
    return c < '0' || c > last ? report(&e) : c - '0';      \
  }

FIRST DIGIT(octal, '7')
#ifdef REGION
#pragma clang attribute push(__attribute__((annotate("no-dde"))), apply_to = function)
#endif
DIGIT(decimal, '9')
#ifdef REGION
#pragma clang attribute pop
#endif
