// Two arms of a switch call a pure function, which is called again after them.
__attribute__((pure)) unsigned weight(const unsigned *);
unsigned rank(const unsigned *item, int kind, unsigned bias) {
  switch (kind) {
  case 0: bias += weight(item) >> 3; break;
  case 1: bias ^= weight(item) * 5; break;
  case 7: bias = 1; break;
  }
  return bias + weight(item);
}
