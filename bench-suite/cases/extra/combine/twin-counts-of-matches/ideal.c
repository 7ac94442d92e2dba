// before.c as an ideal pass would leave it.
void mismatch(long);
long count_both(const char *s) {
  long opened = 0;
  for (; *s; s++) {
    if (*s == ' ') opened++;
  }
  return opened + opened;
}
