// A test that is joined outside the loop would become a switch where it meets the callee's branch.
// RUN: DDE_PASSES='dde<dde-inline>' %clang --target=x86_64-linux-gnu -O2 -S -emit-llvm %s -o out.ll -Rpass-missed=dde-inline 2> remarks
// RUN: test "$(grep -c 'may become a branch on a secret' remarks)" = 2
// RUN: not grep 'switch i64' out.ll
// RUN: DDE_PASSES='dde<dde-inline;new-branches>' %clang --target=x86_64-linux-gnu -O2 -S -emit-llvm %s -o - | grep 'switch i64'
#define MIX(n) x = (x ^ x >> (n)) * table[n];
#define MIX_4(n) MIX(n) MIX(n + 1) MIX(n + 2) MIX(n + 3)
#define WORK word x = state; MIX_4(1) MIX_4(5) MIX_4(9) MIX_4(13) MIX_4(17) MIX(21) MIX(22) state = x;
typedef unsigned long word;
extern word state, table[];
void note(void);

void store_by_flag(const _Bool *flag, word *to) { WORK if (*flag) *to = x; }
void through_memory(word key, word *to, long n) {
  _Bool is_listed = (key == 5) | (key == 700) | (key == 90000);
  for (long i = 0; i < n; i++)
    store_by_flag(&is_listed, to + i);
}

void store_if(_Bool ok, word *to) { WORK if (ok) *to = x; }
void with_a_public_part(word key, word *to, long n) {
  _Bool is_first = key == 5, is_listed = is_first | (key == 700) | (key == 90000);
  if (is_first)
    note();
  for (long i = 0; i < n; i++)
    store_if(is_listed, to + i);
}
