// The account is copied out, changed, and copied back.
struct account { long balance, history[62], count; };

void deposit(struct account *account, long amount) {
  struct account next = *account;
  next.balance += amount;
  next.history[next.count++ % 62] = amount;
  *account = next;
}
