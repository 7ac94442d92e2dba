#include "kernel.h"

ON_TEXT(fnv_of_words, 4096) {
  uint32_t hash = 2166136261u, total = 0;
  for (; *s; s++) {
    if (*s == ' ') {
      total += hash;
      hash = 2166136261u;
    } else {
      hash = (hash ^ (unsigned char)*s) * 16777619u;
    }
  }
  return total + hash;
}

ON_TEXT(bitwise_crc, 1024) {
  uint32_t crc = ~0u;
  for (int i = 0; i < n; i++) {
    crc ^= (unsigned char)s[i];
    for (int bit = 0; bit < 8; bit++)
      crc = crc & 1 ? crc >> 1 ^ 0xedb88320u : crc >> 1;
  }
  return ~crc;
}

ON_TEXT(adler_checksum, 4096) {
  unsigned low = 1, high = 0;
  for (int i = 0; i < n; i++) {
    low += (unsigned char)s[i];
    if (low >= 65521)
      low -= 65521;
    high += low;
    if (high >= 65521)
      high -= 65521;
  }
  return high << 16 | low;
}

ON_NUMBERS(linear_probing, 2048) {
  unsigned size = n + n / 2, distinct = 0;
  memset(out, -1, size * sizeof *out);
  for (int i = 0; i < n; i++) {
    unsigned slot = a[i] * 2654435761u % size;
    while (out[slot] != -1 && out[slot] != a[i])
      slot = slot + 1 == size ? 0 : slot + 1;
    distinct += out[slot] == -1;
    out[slot] = a[i];
  }
  return distinct;
}

ON_NUMBERS(chained_buckets, 2048) {
  int heads[512], *next = out, repeats = 0;
  memset(heads, -1, sizeof heads);
  for (int i = 0; i < n; i++) {
    int *head = &heads[a[i] * 2654435761u >> 23], entry = *head;
    while (entry >= 0 && a[entry] != a[i])
      entry = next[entry];
    if (entry >= 0) {
      repeats++;
    } else {
      next[i] = *head;
      *head = i;
    }
  }
  return repeats;
}

ON_NUMBERS(modular_power, 256) {
  long total = 0;
  for (int i = 0; i < n; i++) {
    uint64_t result = 1, base = i + 2;
    for (int exponent = a[i]; exponent; exponent >>= 1) {
      if (exponent & 1)
        result = result * base % 1000000007;
      base = base * base % 1000000007;
    }
    total += result;
  }
  return total;
}

ON_NUMBERS(binary_gcd, 512) {
  long total = 0;
  for (int i = 0; i < n; i++) {
    int u = a[i] | 1, v = 40503;
    while (v) {
      v >>= __builtin_ctz(v);
      if (u > v)
        swap(&u, &v);
      v -= u;
    }
    total += u;
  }
  return total;
}
