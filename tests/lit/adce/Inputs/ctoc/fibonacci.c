// The nth Fibonacci number.
unsigned long fibonacci(int n) {
  unsigned long previous = 0, current = 1, next = 0;
  if (n == 0) return 0;
  for (int i = 2; i <= n; i++) {
    next = previous + current;
    previous = current;
    current = next;
  }
  return current;
}
