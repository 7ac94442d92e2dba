// The default pipeline leaves alone what is cold, or runs once without a loop.
// RUN: DDE_PASSES='dde' DDE_LOG=log %clang --target=x86_64-linux-gnu -O2 -c %s
// RUN: test "$(awk -F'\t' '$4 ~ /guessed/ { print $2 }' log | sort -u | xargs)" = 'serves warm'
void fail(const char *), stop(void) __attribute__((noreturn));
int *next(void);

#define CHECK_NEXT if (!next()) fail("no item")
void warm(void) { CHECK_NEXT; }
__attribute__((noreturn)) void gives_up(void) { CHECK_NEXT; stop(); }
__attribute__((noreturn)) void serves(void) { for (;;) CHECK_NEXT; }
