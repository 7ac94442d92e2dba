#include "kernel.h"

ON_NUMBERS(selection_sort, 256) {
  memcpy(out, a, n * sizeof *a);
  for (int i = 0; i < n - 1; i++) {
    int least = i;
    for (int j = i + 1; j < n; j++)
      if (out[j] < out[least])
        least = j;
    swap(&out[i], &out[least]);
  }
  return out[n / 3];
}

ON_NUMBERS(insertion_sort, 128) {
  for (int i = 0; i < n; i++) {
    int j = i;
    for (; j > 0 && out[j - 1] > a[i]; j--)
      out[j] = out[j - 1];
    out[j] = a[i];
  }
  return out[n / 3];
}

ON_NUMBERS(bubble_sort, 128) {
  memcpy(out, a, n * sizeof *a);
  for (int end = n, swapped = 1; swapped; end--) {
    swapped = 0;
    for (int i = 1; i < end; i++)
      if (out[i - 1] > out[i]) {
        swap(&out[i - 1], &out[i]);
        swapped = 1;
      }
  }
  return out[n / 3];
}

ON_NUMBERS(shell_sort, 1024) {
  memcpy(out, a, n * sizeof *a);
  for (int gap = n / 3; gap > 0; gap = gap == 2 ? 1 : gap * 5 / 11)
    for (int i = gap; i < n; i++)
      for (int j = i; j >= gap && out[j - gap] > out[j]; j -= gap)
        swap(&out[j - gap], &out[j]);
  return out[n / 3];
}

static void sort_range(int *v, int low, int high) {
  if (low >= high)
    return;
  swap(&v[low], &v[(low + high) / 2]);
  int last = low;
  for (int i = low + 1; i <= high; i++)
    if (v[i] < v[low])
      swap(&v[++last], &v[i]);
  swap(&v[low], &v[last]);
  sort_range(v, low, last - 1);
  sort_range(v, last + 1, high);
}

ON_NUMBERS(quicksort, 512) {
  memcpy(out, a, n * sizeof *a);
  sort_range(out, 0, n - 1);
  return out[n / 3];
}

ON_NUMBERS(radix_sort, 4096) {
  memcpy(out, a, n * sizeof *a);
  int *from = out, *to = out + n;
  for (int shift = 0; shift < 16; shift += 8) {
    int next[257] = {0};
    for (int i = 0; i < n; i++)
      next[(from[i] >> shift & 255) + 1]++;
    for (int digit = 0; digit < 256; digit++)
      next[digit + 1] += next[digit];
    for (int i = 0; i < n; i++)
      to[next[from[i] >> shift & 255]++] = from[i];
    int *sorted = to;
    to = from;
    from = sorted;
  }
  return from[n / 3];
}

ON_NUMBERS(three_way_partition, 4096) {
  memcpy(out, a, n * sizeof *a);
  int low = 0, high = n - 1;
  for (int i = 0; i <= high;) {
    if (out[i] < RANGE / 3)
      swap(&out[low++], &out[i++]);
    else if (out[i] > RANGE / 3 * 2)
      swap(&out[i], &out[high--]);
    else
      i++;
  }
  return low * n + high;
}
