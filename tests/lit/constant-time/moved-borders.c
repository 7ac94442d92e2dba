// Where a function's borders have moved, LLVM may make a switch, a tested division, a branch or a chosen address.
// LLVM: 22
// RUN: DDE_PASSES='dde<dde-inline>' %clang --target=x86_64-linux-gnu -O2 -fno-unroll-loops -S %s -o out.s -Rpass=dde-inline -Rpass-missed='dde-(inline|frame)' 2> remarks
// RUN: FileCheck %s --input-file=remarks
// RUN: FileCheck %s --input-file=out.s --check-prefix=ASM
#define MIX(n) x = (x ^ x >> (n)) * table[n];
#define MIX_4(n) MIX(n) MIX(n + 1) MIX(n + 2) MIX(n + 3)
#define WORK word x = state; MIX_4(1) MIX_4(5) MIX_4(9) MIX_4(13) MIX_4(17) MIX(21) state = x;
#define EACH for (long i = 0; i < n; i++)
#define PICK(test, a, b) ((a) & -(word)(test) | (b) & ~-(word)(test))
#define RARELY if (__builtin_expect(rare, 0))
typedef unsigned long word;
extern word state, table[];
void note(word, word);

// CHECK-DAG: call to is_listed: {{.*}} on a secret
_Bool is_listed(word a) { WORK return (a == 5) | (a == 700) | (a == 90000); }
void by_result(word *key, long n) { EACH if (is_listed(key[i])) note(0, 0); }

// CHECK-DAG: call to store_if: {{.*}} on a secret
void store_if(_Bool ok, word *to) { WORK if (ok) *to = x; }
void by_argument(word key, long n) { EACH store_if((key == 5) | (key == 700), table + i); }

// CHECK-DAG: call to reduce: {{.*}} on a secret
word reduce(word a, word salt, word by) { WORK return (a ^ salt) % by; }
void unsalted(word *key, word by, long n) { EACH key[i] = reduce(key[i], 0, by); }

// CHECK-DAG: left divides whole: {{.*}} on a secret
word divides(word a, word b, word by, word *out, word rare) {
  out[0] = a ^ b;
  RARELY note(a, b), out[1] = (a ^ b) % by, out[4] = a + b;
  return out[2] + a * b;
}

// CHECK-DAG: call to pick: {{.*}} on a secret
word pick(word s, word a, word b) { WORK return PICK(s < x, a, b); }
void picks_loads(word *key, word *p, word *q, long n) { EACH key[i] = pick(key[i], p[i], q[i]); }

// ASM-LABEL: loads_on_each_path:
// ASM-NOT: {{j(ae|b)[[:space:]]}}
// ASM: cmov
// ASM: .cfi_endproc
unsigned loads_on_each_path(word a, word b, unsigned *in, word *out, word rare) {
  unsigned value, mask = -(unsigned)(a < b);
  RARELY note(a, b), value = in[7], out[3] = a;
  else value = in[9];
  return (value & mask | 77 & ~mask) + a * b + in[20];
}

// With `u` gone, the loop waits for its condition.
// CHECK-DAG: call to steps: {{.*}} on a secret
word steps(word t, long n, word k, word u);
void brings_loop(word *key, word k, long n) {
  for (; k < key[-1]; k++)
    EACH key[i] = steps(key[i], n, k, 0);
}
word steps(word t, long n, word k, word u) {
  WORK long i = 0;
  do
    t = PICK(t * t * t * k < k, t * u * (t * u + 1) * (t * u + 2) ^ i, n);
  while (++i != n);
  return t;
}
