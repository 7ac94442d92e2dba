// Each character is classified twice: as the current one and as the previous one.
extern unsigned char classes[256];
static int class_of(unsigned char c) { return classes[c | 32] >> 1 & 7; }
int run_length(const unsigned char *s, int n) {
  int i = 1;
  while (i < n && class_of(s[i]) >= class_of(s[i - 1])) i++;
  return i;
}
