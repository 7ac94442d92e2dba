// x86's back end may branch on each part of `a & b`, or on a mask of floats, where a function's borders have moved.
// LLVM: 22
// RUN: DDE_PASSES='dde<dde-inline>' %clang --target=x86_64-linux-gnu -O2 -fno-unroll-loops -S %s -o out.s -Rpass='dde-(inline|frame)' -Rpass-missed='dde-(inline|frame)' 2> remarks
// RUN: FileCheck %s --input-file=remarks
// RUN: not grep -E 'j(a|be)[[:space:]]' out.s
// Only `in_turn` jumps on whether its first word is 5.
// RUN: awk '/^[a-z_.]+:/ { name = $1 } last ~ /^cmpq\$5,/ && $1 ~ /^j/ { print name } { last = $1 $2 }' out.s | sort -u | xargs | tee /dev/stderr | not grep -E 'by_|phi|users'
#define MIX(n) x = (x ^ x >> (n)) * table[n];
#define MIX_4(n) MIX(n) MIX(n + 1) MIX(n + 2) MIX(n + 3)
#define ROUNDS MIX_4(1) MIX_4(5) MIX_4(9) MIX_4(13) MIX_4(17) MIX(21) MIX(22)
#define WORK unsigned long x = state; ROUNDS state = x;
#define EACH for (long i = 0; i < n; i++)
typedef unsigned long word;
extern word state, table[];
void note(word, word);

// CHECK-DAG: call to verify: {{.*}} on a secret
_Bool verify(word a, word b) { WORK return (a == 5) & (b * b % 1001 == 3); }
void by_result(word *key, long n) { EACH if (!verify(key[i], key[i + 1])) note(0, 0); }

// CHECK-DAG: call to store_if: {{.*}} on a secret
void store_if(_Bool ok, word *to) { WORK if (ok) *to = x; }
void by_argument(word *key, long n) { EACH store_if((key[i] == 5) & (key[i + 1] * key[i + 2] % 1001 == 3), key); }

// The back end keeps the two together only while they are cheap.
// CHECK-DAG: call to match: {{.*}} on a secret
void match(word a, word b, word *to) { WORK if ((a == 5) & (b == 3)) *to = x; }
void by_cost(word *key, long n) { EACH match(key[i], key[i + 1] * key[i + 2] % 1001, key); }

// CHECK-DAG: call to in_turn: {{.*}} on a secret
void in_turn(word a, word b, word *to) { WORK if (a == 5 && b == 3) *to = x; }
void as_in_source(word *key, long n) { EACH in_turn(key[i], key[i + 1], key); }

static inline double keep(double value, word bit) {
  union { double number; word bits; } both = {value};
  both.bits &= -bit;
  return both.number;
}

// CHECK-DAG: call to masked: {{.*}} on a secret
double masked(double a, double b, double c) { WORK return keep(c, a < b); }
int mask_in_callee(double *v, long n) {
  int count = 0;
  EACH count += v[i] < v[i + 1], v[i] = masked(v[i], v[i + 1], v[i + 2]);
  return count;
}

// CHECK-DAG: call to less: {{.*}} on a secret
int less(double a, double b) { WORK return a < b; }
int mask_in_caller(double *v, long n) {
  int count = 0;
  EACH count += less(v[i], v[i + 1]), v[i] = keep(v[i + 2], v[i] < v[i + 1]);
  return count;
}

// CHECK-DAG: left through_phi whole: {{.*}} on a secret
void through_phi(word a, word b, word *out, word rare) {
  _Bool ok;
  if (__builtin_expect(rare, 0))
    note(a, b), ok = out[7] == 4;
  else
    ok = (a * a % 1003 == 5) & (b * b % 1001 == 3);
  out[8] = rare, out[10] = a, out[18] = b, out[20] = rare * a, out[30] = rare * b;
  if (ok)
    out[1] = rare;
}

// CHECK-DAG: left other_users whole: {{.*}} on a secret
struct three { word a, b, c; } other_users(word a, word b, word *in, word r) {
  word u = a * a % 1001, v = b * b % 1003;
  if ((u == 5) & (v == 3))
    r = in[1] * in[2] * in[4];
  if (__builtin_expect(r == 77, 0))
    note(u, v), note(a, b), r += in[3];
  return (struct three){r, r, r};
}
