// The first round is peeled off if it settles a division or a flag for all the others.
// RUN: DDE_PASSES='dde<dde-nest>' DDE_LOG=log %clang --target=x86_64-linux-gnu -O2 -c %s
// RUN: test "$(awk -F'\t' '$4 ~ /peeled/ { print $2 }' log | sort -u | xargs)" = 'fixed_test'
void show(long);

void fixed_test(long total, long parts, long n) {
  for (long i = 0; i < n; i++) {
    show(i);
    show(total / parts);
  }
}

void some_rounds(long total, long parts, const char *wanted, long n) {
  for (long i = 0; i < n; i++) {
    show(i);
    if (wanted[i])
      show(total / parts);
  }
}

void in_a_nest(long total, long parts, long n, long m) {
  for (long j = 1; j < m; j++)
    for (long i = 0; i < n; i++) {
      show(i);
      show(total / (parts + j));
    }
}
