// Only a condition that the source branches on gets a branch again, unless the user asks.
//
// RUN: branches() { "$@" -O2 -c %s -Rpass=dde-selects 2>&1 | sed -n 's/.*marks.c:\([0-9]*\):.*remark.*/\1/p' | sort -nu | xargs; }
// RUN: lines() { grep -n "// \($1\)$" %s | cut -d: -f1 | xargs; }
// RUN: test "$(DDE_PASSES='dde<guess>' branches %clang)" = "$(lines branch)"
// RUN: test "$(DDE_PASSES='ddpde<guess>' branches %clang)" = "$(lines branch)"
// RUN: test -z "$(DDE_PASSES='dde<guess;no-selects>' branches %clang)"
// RUN: DDE_PASSES='dde<new-branches>' branches %clang | grep -w "$(lines mask)"
//
// The marks change nothing else, and are gone at the end.
// RUN: for file in %s %S/../hosts/Inputs/kernel.c %S/../combine/kinds.c %S/../adce/covers.c; do
// RUN:   DDE_PASSES=no-op-function %clang -O2 -S -emit-llvm $file -o - | diff - <(clang -O2 -S -emit-llvm $file -o -)
// RUN: done
__attribute__((const)) unsigned costly(unsigned);

static unsigned value_or(int present, unsigned value, unsigned fallback) {
  return present ? value : fallback; // branch
}

unsigned inlined(int present, unsigned value) { return value_or(present, value, costly(value)); }

unsigned masked(unsigned secret, unsigned value) {
  return costly(value) & -(unsigned)(secret == 1); // mask
}

// InstCombine gives the source's select a condition that includes the mask's.
unsigned masked_in_a_branch(unsigned n, unsigned secret, unsigned value) {
  unsigned kept = costly(value) & -(unsigned)(secret < n), result = 0;
  if (n != 0)
    result = kept;
  return result;
}

// The source branches on the bit only where the caller has said that it is public.
void note(void);
unsigned public_on_request(int is_public, unsigned bit, unsigned value) {
  unsigned kept = costly(value) & -(unsigned)(bit == 1);
  if (is_public) {
    note();
    if (bit == 1)
      note();
  }
  return kept;
}
