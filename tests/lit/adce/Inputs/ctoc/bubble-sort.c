// Bubble sort.
void bubble_sort(int *a, int n) {
  int held = 0;
  for (int end = n - 1; end > 0; end--)
    for (int i = 0; i < end; i++)
      if (a[i] > a[i + 1]) {
        held = a[i];
        a[i] = a[i + 1];
        a[i + 1] = held;
      }
}
