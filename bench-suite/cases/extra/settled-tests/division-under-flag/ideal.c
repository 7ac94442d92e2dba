// before.c as an ideal pass would leave it.
void emit(long);

void spread(const long *v, int n, long total, long parts) {
  long share = n > 0 && parts > 0 ? total / parts : 0;
  for (int i = 0; i < n; i++) {
    long x = v[i];
    x += share;
    emit(x);
  }
}
