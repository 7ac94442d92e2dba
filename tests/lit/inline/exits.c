// A callee's early exit is copied into its caller, if it only reads and the callee is the one that will run.
// RUN: DDE_PASSES='dde-exits<no-cost>' DDE_LOG=log %clang --target=x86_64-linux-gnu -O2 -fPIE -c %s
// RUN: test "$(awk -F'\t' '$4 ~ /return at once/ { print $2 }' log | sort -u | xargs)" = 'ignores_result reads'
void work(long);
extern long level, calls;

#define LONG(x) work(x), work(x + 1), work(x + 2), work(x + 3), work(x + 4), work(x + 5)
#define PAIR(caller, attribute, first)                                                             \
  attribute void callee_of_##caller(long x) {                                                      \
    first;                                                                                         \
    if (x < level)                                                                                 \
      return;                                                                                      \
    LONG(x), LONG(2 * x), LONG(3 * x), LONG(4 * x);                                                \
  }                                                                                                \
  void caller(long x) { callee_of_##caller(x), work(0); }

PAIR(reads, , )
PAIR(writes, , calls++)
PAIR(polls, , *(volatile long *)&calls)
PAIR(replaceable, __attribute__((weak)), )
PAIR(kept_apart, __attribute__((noinline)), )
PAIR(excluded, __attribute__((annotate("no-dde"))), )

// The first exit's sum is dead, and the second still needs the length.
long two_exits(long *sizes, long x) {
  long length = sizes[0];
  if (x == 0)
    return length + 1;
  if (length < sizes[1])
    return 0;
  return LONG(length), LONG(2 * x), LONG(3 * x), LONG(4 * x), 7;
}
void ignores_result(long *sizes, long x) { two_exits(sizes, x), work(0); }

void before_a_local(long x) { callee_of_reads(x), work((long)__builtin_alloca(32)); }

PAIR(joins_tests, , if ((x < 5) | (calls > 7)) return)

void *with_labels(void **next, long x) {
  if (!next)
    return &&again;
again:
  LONG(x), LONG(2 * x), LONG(3 * x), LONG(4 * x);
  goto **next++;
}
void takes_label(void **next, long x) { work((long)with_labels(next, x)); }

void with_truth(_Bool is_idle, long x) {
  if (!is_idle)
    LONG(x), LONG(2 * x), LONG(3 * x), LONG(4 * x);
}
void passes_truth(long x, long y) { with_truth((x < 5) & (y > 7), x), work(0); }
