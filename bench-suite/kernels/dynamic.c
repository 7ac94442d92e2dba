/* Dynamic programming. */
#include "kernel.h"

ON_TEXT(edit_distance, 256) {
  int half = n / 2, row[129];
  for (int j = 0; j <= half; j++)
    row[j] = j;
  for (int i = 1; i <= half; i++) {
    int diagonal = row[0]++;
    for (int j = 1; j <= half; j++) {
      int replace = diagonal + (s[i - 1] != s[half + j - 1]);
      diagonal = row[j];
      row[j] = min(replace, min(row[j], row[j - 1]) + 1);
    }
  }
  return row[half];
}

ON_TEXT(common_subsequence, 256) {
  int half = n / 2, length[129][129];
  for (int i = 0; i <= half; i++)
    for (int j = 0; j <= half; j++) {
      if (i == 0 || j == 0)
        length[i][j] = 0;
      else if (s[i - 1] == s[half + j - 1])
        length[i][j] = length[i - 1][j - 1] + 1;
      else
        length[i][j] = max(length[i - 1][j], length[i][j - 1]);
    }
  return length[half][half];
}

ON_NUMBERS(knapsack, 64) {
  int capacity = 16 * n;
  memset(out, 0, (capacity + 1) * sizeof *out);
  for (int item = 0; item < n; item++) {
    int weight = 1 + a[item] % 97;
    for (int room = capacity; room >= weight; room--)
      if (out[room - weight] + a[item] > out[room])
        out[room] = out[room - weight] + a[item];
  }
  return out[capacity];
}

ON_NUMBERS(increasing_subsequence, 256) {
  int longest = 0;
  for (int i = 0; i < n; i++) {
    out[i] = 1;
    for (int j = 0; j < i; j++)
      if (a[j] < a[i] && out[j] + 1 > out[i])
        out[i] = out[j] + 1;
    longest = max(longest, out[i]);
  }
  return longest;
}

ON_NUMBERS(best_subarray, 4096) {
  long sum = 0, best = 0;
  int start = 0, from = 0, to = 0;
  for (int i = 0; i < n; i++) {
    if (sum < 0) {
      sum = 0;
      start = i;
    }
    sum += a[i] - RANGE / 2;
    if (sum > best) {
      best = sum;
      from = start;
      to = i;
    }
  }
  return best + to - from;
}

ON_NUMBERS(fewest_coins, 8) {
  int amount = 128 * n;
  for (int sum = 1; sum <= amount; sum++) {
    int fewest = sum;
    for (int i = 0; i < n; i++) {
      int coin = 1 + a[i] / 256;
      if (coin <= sum && out[sum - coin] + 1 < fewest)
        fewest = out[sum - coin] + 1;
    }
    out[sum] = fewest;
  }
  return out[amount];
}

ON_REALS(time_warping, 256) {
  int half = n / 2;
  for (int j = 0; j <= half; j++)
    out[j] = j ? INFINITY : 0;
  for (int i = 0; i < half; i++) {
    double diagonal = out[0];
    out[0] = INFINITY;
    for (int j = 1; j <= half; j++) {
      double least = fmin(diagonal, fmin(out[j], out[j - 1]));
      diagonal = out[j];
      out[j] = least + fabs(x[i] - x[half + j - 1]);
    }
  }
  return out[half] * 1e6;
}
