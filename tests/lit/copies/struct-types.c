// The copy of a struct passes an update of a type that none of its fields has.
// RUN: %clang -O2 -Rpass=dde-ddpde -fno-caret-diagnostics -c %s 2>&1 | grep memcpy | FileCheck %s --implicit-check-not=remark:
struct limits { long a, b, c, d, e, f, g, h, i, j; };
long escalate(struct limits *);

long other_type(const struct limits *current, double *load, long amount) {
  // CHECK: remark: sank memcpy to line [[@LINE+5]]
  struct limits own = *current;
  *load += amount;
  if (amount <= current->b)
    return 0;
  return escalate(&own);
}

long same_type(const struct limits *current, long *load, long amount) {
  struct limits own = *current;
  *load += amount;
  if (amount <= current->b)
    return 0;
  return escalate(&own);
}
