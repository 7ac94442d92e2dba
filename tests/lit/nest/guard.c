// A guard that only its call changes is tested once for all the rounds that make no call.
// RUN: DDE_PASSES='dde<dde-nest>' DDE_LOG=log %clang --target=x86_64-linux-gnu -O2 -c %s
// RUN: test "$(awk -F'\t' '$3 == "dde-nest" { print $2 }' log)" = settled
int start(void);

void settled(int ready, int *restrict out, long n) {
  for (long i = 0; i < n; i++) {
    if (!ready)
      ready = start();
    out[i] += 3;
  }
}

void reset_by_the_data(int ready, int *restrict out, long n) {
  for (long i = 0; i < n; i++) {
    if (!ready)
      ready = start();
    ready &= out[i]++;
  }
}
