// A store of what the branch below it may find is left only on the other side.
// RUN: DDE_PASSES='dde<dde-copies>' DDE_LOG=log %clang --target=x86_64-linux-gnu -O2 -c %s
// RUN: test "$(awk -F'\t' '$4 ~ /only where a test/ { print $2 }' log | sort -u | xargs)" = 'take'
void use(long), idle(void);

void take(long *slot) {
  long old = *slot;
  *slot = 0;
  if (old)
    use(old);
}

void other_number(long *slot) {
  long old = *slot;
  *slot = 1;
  if (old)
    use(old);
}

long read_between(long *slot, long *other) {
  long old = *slot;
  *slot = 0;
  long seen = *other;
  if (old)
    use(seen);
  return seen;
}
