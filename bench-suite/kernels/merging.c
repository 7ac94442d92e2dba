#include "kernel.h"

static void merge_halves(int *v, int n, int *spare) {
  if (n < 2)
    return;
  int half = n / 2, i = 0, j = half, k = 0;
  merge_halves(v, half, spare);
  merge_halves(v + half, n - half, spare);
  while (i < half && j < n)
    spare[k++] = v[j] < v[i] ? v[j++] : v[i++];
  while (i < half)
    spare[k++] = v[i++];
  memcpy(v, spare, k * sizeof *v);
}

ON_NUMBERS(merge_sort, 2048) {
  memcpy(out, a, n * sizeof *a);
  merge_halves(out, n, out + n);
  return out[n / 3];
}

/* Two ascending lists of `n / 2` each, whose gaps are the data. */
static void make_lists(const int *a, int n, int *left, int *right) {
  for (int i = 0, l = 0, r = 0; i < n / 2; i++) {
    left[i] = l += 1 + a[i] / (RANGE / 4);
    right[i] = r += 1 + a[n / 2 + i] / (RANGE / 4);
  }
}

ON_NUMBERS(merge_lists, 4096) {
  int *left = out, *right = out + n / 2, *merged = out + n, i = 0, j = 0, k = 0;
  make_lists(a, n, left, right);
  while (i < n / 2 && j < n / 2) {
    if (left[i] <= right[j])
      merged[k++] = left[i++];
    else
      merged[k++] = right[j++];
  }
  return k;
}

ON_NUMBERS(intersect_lists, 4096) {
  int *left = out, *right = out + n / 2, common = 0;
  make_lists(a, n, left, right);
  for (int i = 0, j = 0; i < n / 2 && j < n / 2;) {
    if (left[i] < right[j])
      i++;
    else if (left[i] > right[j])
      j++;
    else
      common++, i++, j++;
  }
  return common;
}

ON_NUMBERS(merge_intervals, 4096) {
  int count = 0, start = 0, end = 0;
  for (int i = 0; i < n; i++) {
    if (4 * i > end) {
      out[count++] = end - start;
      start = 4 * i;
    }
    end = max(end, 4 * i + a[i] / (RANGE / 8));
  }
  return count;
}

ON_NUMBERS(trapped_water, 4096) {
  long water = 0;
  for (int left = 0, right = n - 1, level = 0; left < right;) {
    int lower = a[left] < a[right] ? a[left++] : a[right--];
    level = max(level, lower);
    water += level - lower;
  }
  return water;
}
