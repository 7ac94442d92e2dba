// The path of a one-byte character does not ask again how long it is. Outside a loop nothing is copied.
// RUN: clang -O2 -fpass-plugin=%plugin -Rpass=dde-thread -c %s -o /dev/null 2>&1 | FileCheck %s --implicit-check-not=remark:

unsigned decode(const unsigned char *);
void wide(unsigned);

__attribute__((always_inline)) static inline void take(const unsigned char *at, long *lines) {
  unsigned c = *at < 128 ? *at : decode(at);
  if (c == '\n')
    ++*lines;
  // CHECK: characters.c:[[@LINE+1]]:{{.*}} remark: removed a branch from the path
  if (c >= 0x800)
    wide(c);
  lines[1]++;
}

void all(const unsigned char *at, const unsigned char *end, long *lines) {
  while (at != end)
    take(at++, lines);
}

void one(const unsigned char *at, long *lines) { take(at, lines); }
