#include "kernel.h"

/* A sorted table of `n` keys that span the range. */
static void fill_table(int *table, int n) {
  int step = RANGE / n;
  for (int i = 0; i < n; i++)
    table[i] = i * step;
}

ON_NUMBERS(binary_search, 4096) {
  fill_table(out, n);
  long found = 0;
  for (int i = 0; i < n; i++) {
    int low = 0, high = n - 1;
    while (low <= high) {
      int middle = low + (high - low) / 2;
      if (out[middle] == a[i]) {
        found += middle;
        break;
      }
      if (out[middle] < a[i])
        low = middle + 1;
      else
        high = middle - 1;
    }
  }
  return found;
}

ON_NUMBERS(lower_bound, 4096) {
  fill_table(out, n);
  long total = 0;
  for (int i = 0; i < n; i++) {
    size_t low = 0, high = n;
    while (low < high) {
      size_t middle = (low + high) / 2;
      if (out[middle] < a[i])
        low = middle + 1;
      else
        high = middle;
    }
    total += low;
  }
  return total;
}

ON_NUMBERS(halving_search, 4096) {
  fill_table(out, n);
  long total = 0;
  for (int i = 0; i < n; i++) {
    const int *base = out;
    for (int length = n; length > 1; length -= length / 2)
      base = base[length / 2] <= a[i] ? base + length / 2 : base;
    total += base - out;
  }
  return total;
}

ON_NUMBERS(linear_search, 512) {
  long total = 0;
  for (int query = 0; query < 32; query++) {
    int wanted = a[a[query] % n], i = 0;
    while (i < n && a[i] != wanted)
      i++;
    total += i;
  }
  return total;
}

ON_NUMBERS(last_match, 4096) {
  int last = -1;
  for (int i = 0; i < n; i++)
    if (a[i] % 64 == a[last + 1] % 64)
      last = i;
  return last;
}

struct node {
  int key;
  struct node *left, *right;
};

ON_NUMBERS(search_tree, 512) {
  struct node nodes[512], *root = NULL;
  long depths = 0;
  for (int i = 0; i < n; i++) {
    struct node **link = &root;
    for (; *link && (*link)->key != a[i]; depths++)
      link = a[i] < (*link)->key ? &(*link)->left : &(*link)->right;
    if (!*link) {
      nodes[i] = (struct node){a[i], NULL, NULL};
      *link = &nodes[i];
    }
  }
  return depths;
}

ON_NUMBERS(integer_root, 1024) {
  long total = 0;
  for (int i = 0; i < n; i++) {
    unsigned rest = a[i] * 1000u, root = 0;
    for (unsigned bit = 1u << 30; bit; bit >>= 2) {
      if (rest >= root + bit) {
        rest -= root + bit;
        root = (root >> 1) + bit;
      } else {
        root >>= 1;
      }
    }
    total += root;
  }
  return total;
}

ON_REALS(bisection, 256) {
  for (int i = 0; i < n; i++) {
    double low = -1, high = 1;
    while (high - low > 1e-6) {
      double middle = (low + high) / 2;
      if (middle * middle * middle < x[i])
        low = middle;
      else
        high = middle;
    }
    out[i] = low;
  }
  return out[n / 2] * 1e6;
}
