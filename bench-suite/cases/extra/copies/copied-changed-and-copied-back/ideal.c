struct account { long balance, history[62], count; };

void deposit(struct account *account, long amount) {
  account->balance += amount;
  account->history[account->count++ % 62] = amount;
}
