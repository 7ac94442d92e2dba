#include <stdio.h>
struct account { long balance, history[62], count; };

static unsigned long sum;
void deposit(struct account *, long);
static struct account account;

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = (deposit(&account, i), account.balance);
    sum += result;
  }
  printf("%lu\n", sum);
}
