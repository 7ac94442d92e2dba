// Two counts start at zero and rise under the same condition.
void mismatch(long);
long count_both(const char *s) {
  long opened = 0, closed = 0;
  for (; *s; s++) {
    if (*s == ' ') opened++, closed++;
    if (opened != closed) mismatch(opened), closed = 0;
  }
  return opened + closed;
}
