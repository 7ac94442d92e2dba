// Three assignments that never reach the result.
int dead(void) {
  int a = 1, b = 2;
  a = a + 3;
  b = 4;
  return b;
}
