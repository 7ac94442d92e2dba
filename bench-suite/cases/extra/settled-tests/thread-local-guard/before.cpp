// The thread-local's guard is tested in every round.
long first_ticket() noexcept;

static long &ticket() { thread_local long t = first_ticket(); return t; }
void stamp(int *out, int n) {
  for (int i = 0; i < n; i++) out[i] = int(ticket()++);
}
