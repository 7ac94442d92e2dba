// A fill of variable length goes if a copy then overwrites all of it.
// RUN: DDE_PASSES='dde<covers>' DDE_LOG=log %clang --target=x86_64-linux-gnu -O2 -c %s
// RUN: test "$(awk -F'\t' '$4 ~ /is overwritten/ { print $2 }' log | sort -u | xargs)" = 'covered'
#define memset __builtin_memset
#define memcpy __builtin_memcpy
typedef unsigned long size;

void covered(char *restrict to, const char *from, size n) {
  memset(to, 0, n);
  memcpy(to, from, n + 1);
}

void too_short(char *restrict to, const char *from, size n) {
  memset(to, 0, n);
  memcpy(to, from, n - 1);
}

void on_one_path(char *restrict to, const char *from, size n) {
  memset(to, 0, n);
  if (from)
    memcpy(to, from, n + 1);
}
