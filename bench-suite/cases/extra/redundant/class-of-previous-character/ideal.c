// before.c as an ideal pass would leave it.
extern unsigned char classes[256];
static int class_of(unsigned char c) { return classes[c | 32] >> 1 & 7; }
int run_length(const unsigned char *s, int n) {
  int i = 1;
  if (n < 2) return 1;
  int last = class_of(s[0]), next;
  while (i < n && (next = class_of(s[i])) >= last) i++, last = next;
  return i;
}
