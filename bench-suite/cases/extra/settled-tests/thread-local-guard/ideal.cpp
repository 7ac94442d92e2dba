// before.cpp as an ideal pass would leave it.
long first_ticket() noexcept;

static long &ticket() { thread_local long t = first_ticket(); return t; }
void stamp(int *out, int n) {
  if (n <= 0) return;
  long &t = ticket();
  for (int i = 0; i < n; i++) out[i] = int(t++);
}
