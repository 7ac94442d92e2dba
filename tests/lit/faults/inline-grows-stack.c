// A fault that the plugin once had, and that must not come back:
// dde-inline gives `run` a local that is aligned to 64 bytes. x86's back end ends no realigned frame
// in a jump, so the stack grows with each round.
void fetch(long *line);
void note(long);
long next(const long *words, long sum);

static inline long digest(const long *words) {
  _Alignas(64) long line[8];
  fetch(line);
  long sum = 0;
#define MIX(i)                    \
  sum = sum * line[i] + words[i]; \
  if (sum == 100 + i)             \
    note(sum);
  MIX(0) MIX(1) MIX(2) MIX(3) MIX(4) MIX(5) MIX(6) MIX(7)
  return sum;
}

long digest_two(const long *words) { return digest(words) + digest(words + 1); }

long run(const long *words, long sum) {
  for (const long *at = words; *at; at++)
    sum += digest(at);
  return next(words, sum);
}

// RUN: clang -O1 -c %S/Inputs/inline-grows-stack.c -o main.o
// RUN: for passes in dde 'dde<all>'; do
// RUN:   export DDE_PASSES=$passes
// RUN:   %clang -O2 %s main.o -o program
// RUN:   ./program | FileCheck %s --match-full-lines
// RUN: done
// CHECK: 50000, and the stack stayed
