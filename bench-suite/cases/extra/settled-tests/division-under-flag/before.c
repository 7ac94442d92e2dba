// An invariant division is repeated in every round, under an invariant test.
void emit(long);

void spread(const long *v, int n, long total, long parts) {
  for (int i = 0; i < n; i++) {
    long x = v[i];
    if (parts > 0) x += total / parts;
    emit(x);
  }
}
