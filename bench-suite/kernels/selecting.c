#include "kernel.h"

ON_NUMBERS(index_of_max, 4096) {
  size_t best = 0;
  for (size_t i = 1; i < (size_t)n; i++)
    if (a[i] > a[best])
      best = i;
  return best;
}

ON_NUMBERS(last_index_of_min, 4096) {
  int best = 0;
  for (int i = 1; i < n; i++)
    if (a[i] <= a[best])
      best = i;
  return best;
}

ON_NUMBERS(pointer_to_min, 4096) {
  const int *least = a;
  for (const int *p = a + 1; p < a + n; p++)
    least = *p < *least ? p : least;
  return least - a;
}

ON_NUMBERS(two_largest, 4096) {
  int first = -1, second = -1;
  for (int i = 0; i < n; i++) {
    if (a[i] > first) {
      second = first;
      first = a[i];
    } else if (a[i] > second) {
      second = a[i];
    }
  }
  return (long)first * RANGE + second;
}

ON_NUMBERS(top_k, 4096) {
  enum { K = 16 };
  memset(out, 0, K * sizeof *out);
  for (int i = 0; i < n; i++) {
    if (a[i] <= out[K - 1])
      continue;
    int at = K - 1;
    for (; at > 0 && out[at - 1] < a[i]; at--)
      out[at] = out[at - 1];
    out[at] = a[i];
  }
  return out[K - 1];
}

ON_NUMBERS(quickselect, 4096) {
  memcpy(out, a, n * sizeof *a);
  int low = 0, high = n - 1, k = n / 3;
  while (low < high) {
    int pivot = out[(low + high) / 2], i = low, j = high;
    while (i <= j) {
      while (out[i] < pivot)
        i++;
      while (out[j] > pivot)
        j--;
      if (i <= j)
        swap(&out[i++], &out[j--]);
    }
    if (j < k)
      low = i;
    if (k < i)
      high = j;
  }
  return out[k];
}

ON_NUMBERS(majority_vote, 4096) {
  int candidate = 0, lead = 0;
  for (int i = 0; i < n; i++) {
    int vote = a[i] >> 14;
    if (lead == 0)
      candidate = vote;
    lead += vote == candidate ? 1 : -1;
  }
  return candidate + 4 * lead;
}

ON_NUMBERS(best_ratio, 4096) {
  size_t best = 0;
  for (size_t i = 2; i + 1 < (size_t)n; i += 2)
    if ((long)a[i] * a[best + 1] > (long)a[best] * a[i + 1])
      best = i;
  return best;
}

ON_REALS(pivot_row, 4096) {
  int pivot = 0;
  for (int i = 1; i < n; i++)
    if (fabs(x[i]) > fabs(x[pivot]))
      pivot = i;
  return pivot;
}

ON_REALS(nearest_centre, 2048) {
  long total = 0;
  for (int point = 0; point < n; point += 2) {
    int nearest = 0;
    double least = INFINITY;
    for (int centre = 0; centre < n; centre += n / 8) {
      double dx = x[point] - x[centre], dy = x[point + 1] - x[centre + 1];
      if (dx * dx + dy * dy < least) {
        least = dx * dx + dy * dy;
        nearest = centre;
      }
    }
    total += nearest;
  }
  return total;
}
