// The checksum is needed only in two rare arms of a switch.
void send_ack(unsigned), log_bad(unsigned, int);
static unsigned checksum(const unsigned *v, int n) {
  unsigned sum = 0;
  for (int i = 0; i < n; i++) sum = sum * 31 + v[i];
  return sum;
}
int dispatch(const unsigned *v, int n, int kind) {
  unsigned sum = checksum(v, n);
  switch (kind) {
  case 1: send_ack(sum); return 1;
  case 5: log_bad(sum, n); return 2;
  default: return 0;
  }
}
