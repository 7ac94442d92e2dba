// The field types of a struct's copy say nothing of its source, which may be a member of a union.
// RUN: %clang -O2 -Rpass=dde-ddpde -fno-caret-diagnostics -c %s 2>&1 | grep memcpy | FileCheck %s --implicit-check-not=remark:
struct limits { long a, b, c, d, e, f, g, h, i, j; };
union either { struct limits limits; double loads[10]; };
long escalate(struct limits *);

long other_object(const union either *current, double *restrict load, long amount) {
  // CHECK: remark: sank memcpy to line [[@LINE+5]]
  struct limits own = current->limits;
  *load += amount;
  if (amount <= current->limits.b)
    return 0;
  return escalate(&own);
}

long other_type(const union either *current, double *load, long amount) {
  struct limits own = current->limits;
  *load += amount;
  if (amount <= current->limits.b)
    return 0;
  return escalate(&own);
}
