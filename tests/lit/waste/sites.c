// dde-waste finds each kind of suspect with its obstacle, and none where nothing is in the way.
// RUN: DDE_PASSES=dde,dde-waste %clang -O2 -g -fno-unroll-loops -fno-vectorize -S -emit-llvm %s -o - | grep -o '\\00[a-z].*"' | sed 's/\\09/ /g; s/^\\00//' \
// RUN:   | FileCheck %s --implicit-check-not=restricted --implicit-check-not=acts
struct table { long size, *items; };
void note(long);
long weight(long);
int send(struct table *);

// CHECK-DAG: aliased invariant {{.*}}sites.c [[#@LINE+2]] {{[0-9]+}} store {{.*}}sites.c [[#@LINE+3]]
void aliased(struct table *t, long *out) {
  for (long i = 0; i < t->size; i++)
    out[i] = i;
}

void restricted(struct table *restrict t, long *out) {
  for (long i = 0; i < t->size; i++)
    out[i] = i;
}

// CHECK-DAG: again repeated {{.*}}sites.c [[#@LINE+3]] {{[0-9]+}} call note {{.*}}sites.c [[#@LINE+2]]
long again(struct table *t) {
  note(t->size);
  return t->size;
}

// CHECK-DAG: query invariant weight {{.*}} own-effects weight
long query(long kind, long n) {
  long sum = 0;
  for (long i = 0; i < n; i++)
    sum += weight(kind);
  return sum;
}

void acts(struct table *t) {
  while (send(t) == 0) {}
}

// CHECK-DAG: early unneeded {{.*}}sites.c [[#@LINE+2]] {{[0-9]+}} call note
void early(struct table *t, int is_rare) {
  long size = t->size;
  note(0);
  if (is_rare)
    note(size);
}

// CHECK-DAG: hinted misguessed {{.*}} hot-path {{.*}}sites.c [[#@LINE+3]]
void hinted(long n) {
  if (__builtin_expect(n > 5, 1))
    note(n);
}
