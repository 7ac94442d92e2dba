#include "kernel.h"

ON_NUMBERS(copy_if_below, 4096) {
  int kept = 0;
  for (int i = 0; i < n; i++)
    if (a[i] < RANGE / 2)
      out[kept++] = a[i];
  return kept;
}

ON_NUMBERS(run_lengths, 4096) {
  int runs = 0, length = 1;
  for (int i = 1; i < n; i++) {
    if (a[i] >> 15 == a[i - 1] >> 15) {
      length++;
    } else {
      out[runs++] = length;
      length = 1;
    }
  }
  return runs + length;
}

ON_NUMBERS(median_of_three, 4096) {
  for (int i = 1; i < n - 1; i++) {
    int low = a[i - 1], middle = a[i], high = a[i + 1];
    if (low > high)
      swap(&low, &high);
    out[i] = middle < low ? low : middle > high ? high : middle;
  }
  return out[n / 3];
}

ON_NUMBERS(window_maximum, 4096) {
  int *queue = out, head = 0, tail = 0;
  long total = 0;
  for (int i = 0; i < n; i++) {
    while (tail > head && a[queue[tail - 1]] <= a[i])
      tail--;
    queue[tail++] = i;
    if (queue[head] <= i - 32)
      head++;
    total += a[queue[head]];
  }
  return total;
}

ON_NUMBERS(ring_average, 4096) {
  int ring[100] = {0}, at = 0, sum = 0;
  for (int i = 0; i < n; i++) {
    sum += a[i] - ring[at];
    ring[at] = a[i];
    if (++at == 100)
      at = 0;
    out[i] = sum / 100;
  }
  return sum;
}

ON_NUMBERS(schmitt_trigger, 4096) {
  int is_on = 0, edges = 0;
  for (int i = 0; i < n; i++) {
    int was_on = is_on;
    is_on = is_on ? a[i] > RANGE / 3 : a[i] > RANGE / 3 * 2;
    edges += is_on != was_on;
  }
  return edges;
}

ON_REALS(envelope_follower, 4096) {
  double envelope = 0;
  for (int i = 0; i < n; i++) {
    double level = fabs(x[i]);
    envelope += (level > envelope ? 0.5 : 0.01) * (level - envelope);
    out[i] = envelope;
  }
  return envelope * 1e6;
}

ON_REALS(histogram, 4096) {
  int bins[32] = {0}, fullest = 0;
  for (int i = 0; i < n; i++) {
    int bin = (int)(x[i] * 20 + 16);
    if (bin < 0)
      bin = 0;
    if (bin > 31)
      bin = 31;
    if (++bins[bin] > bins[fullest])
      fullest = bin;
  }
  return bins[fullest] * 32 + fullest;
}
