// A fault that the plugin once had, and that must not come back:
// Computed gotos give a function of few blocks an edge from each to each. dde-layout bounds only the
// blocks, so the back end takes several times as long. It must leave this function's layout alone.
#define TEN(f, n) f(n##0) f(n##1) f(n##2) f(n##3) f(n##4) f(n##5) f(n##6) f(n##7) f(n##8) f(n##9)
#define EACH(f) TEN(f, 1) TEN(f, 2) TEN(f, 3) TEN(f, 4) TEN(f, 5) TEN(f, 6) TEN(f, 7)
#define ADDRESS(n) &&op##n,
#define HANDLER(n) op##n: reg[n % 32] ^= sum; sum += n; if (sum == reg[n]) note(); goto *table[*code++];
void note(void);

long run(const unsigned char *code, long *reg) {
  static void *const table[] = {EACH(ADDRESS) &&halt};
  long sum = 0;
  goto *table[*code++];
  EACH(HANDLER)
halt:
  return sum;
}

// LLVM: 20 21 22
// RUN: code() { DDE_PASSES=$1 %clang --target=x86_64-linux-gnu -O2 -fno-ident -S %s -o - "${@:2}"; }
// RUN: for passes in dde-layout 'dde<all>'; do
// RUN:   code "$passes" -Rpass=dde-layout 2>&1 > /dev/null | not grep remark
// RUN: done
