#include "../../driver.h"
int dispatch(const unsigned *v, int n, int kind);
void send_ack(unsigned s) { events += s; }
void log_bad(unsigned s, int n) { events += s + n; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += dispatch(data, 50, i & 63);
  printf("%lu\n", sum + events);
}
