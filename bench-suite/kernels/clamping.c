#include "kernel.h"

ON_NUMBERS(saturating_filter, 4096) {
  int state = 0;
  for (int i = 0; i < n; i++) {
    state += (a[i] - RANGE / 2 - state) >> 3;
    if (state > 30000)
      state = 30000;
    else if (state < -30000)
      state = -30000;
    out[i] = state;
  }
  return state;
}

ON_NUMBERS(token_bucket, 4096) {
  long tokens = 0, capacity = 64L * n, served = 0;
  for (int i = 0; i < n; i++) {
    tokens += RANGE / 2;
    if (tokens > capacity)
      tokens = capacity;
    if (tokens >= a[i]) {
      tokens -= a[i];
      served++;
    }
  }
  return served;
}

ON_NUMBERS(stock_level, 4096) {
  long stock = 0, room = (long)n * RANGE, held = 0;
  for (int i = 0; i < n; i++) {
    stock = stock - stock / 32 + a[i];
    stock = stock > room ? room : stock;
    stock = stock < n ? n : stock;
    held += stock;
  }
  return held;
}

ON_NUMBERS(brighten_pixels, 4096) {
  unsigned char *pixels = (unsigned char *)out;
  for (int i = 0; i < n; i++)
    pixels[i] = min(max((a[i] >> 8) * 3 / 2 - 40, 0), 255);
  return pixels[n / 3];
}

ON_NUMBERS(saturating_counters, 4096) {
  int right = 0;
  for (int i = 0; i < n; i++) {
    int *counter = &out[i % 16], taken = a[i] > RANGE / 2;
    right += (*counter >= 2) == taken;
    if (taken && *counter < 3)
      ++*counter;
    else if (!taken && *counter > 0)
      --*counter;
  }
  return right;
}

ON_NUMBERS(adaptive_delta, 4096) {
  int predicted = 0, step = 16;
  for (int i = 0; i < n; i++) {
    int difference = a[i] - predicted, code = min(abs(difference) / step, 7);
    predicted += difference < 0 ? -code * step : code * step;
    predicted = min(max(predicted, 0), RANGE - 1);
    step = code > 3 ? min(step * 2, 8192) : max(step - step / 8, 16);
    out[i] = code;
  }
  return predicted;
}

ON_NUMBERS(modular_sum, 4096) {
  unsigned sum = 0, modulus = 1000003 + n;
  for (int i = 0; i < n; i++) {
    sum += a[i];
    if (sum >= modulus)
      sum -= modulus;
  }
  return sum;
}

ON_NUMBERS(masked_clamp, 4096) {
  int level = 0;
  for (int i = 0; i < n; i++) {
    level += a[i] - RANGE / 2;
    level &= ~(level >> 31);
    int over = -(level > 4 * RANGE);
    level = (level & ~over) | (4 * RANGE & over);
    out[i] = level;
  }
  return level;
}

ON_REALS(limited_controller, 4096) {
  double integral = 0, position = 0;
  for (int i = 0; i < n; i++) {
    double error = x[i] - position;
    integral += error;
    if (integral > 20)
      integral = 20;
    if (integral < -20)
      integral = -20;
    position += 0.1 * error + 0.01 * integral;
    out[i] = position;
  }
  return position * 1e6;
}
