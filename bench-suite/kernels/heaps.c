#include "kernel.h"

static void sift_down(int *heap, int n, int at) {
  int value = heap[at];
  for (int child; (child = 2 * at + 1) < n; at = child) {
    if (child + 1 < n && heap[child + 1] > heap[child])
      child++;
    if (heap[child] <= value)
      break;
    heap[at] = heap[child];
  }
  heap[at] = value;
}

ON_NUMBERS(build_heap, 4096) {
  memcpy(out, a, n * sizeof *a);
  for (int i = n / 2 - 1; i >= 0; i--)
    sift_down(out, n, i);
  return out[0] + out[n - 1];
}

static void heapify(int *heap, int n, int at) {
  int largest = at, left = 2 * at + 1, right = 2 * at + 2;
  if (left < n && heap[left] > heap[largest])
    largest = left;
  if (right < n && heap[right] > heap[largest])
    largest = right;
  if (largest != at) {
    swap(&heap[at], &heap[largest]);
    heapify(heap, n, largest);
  }
}

ON_NUMBERS(heap_sort, 1024) {
  memcpy(out, a, n * sizeof *a);
  for (int i = n / 2 - 1; i >= 0; i--)
    heapify(out, n, i);
  for (int end = n - 1; end > 0; end--) {
    swap(&out[0], &out[end]);
    heapify(out, end, 0);
  }
  return out[n / 3];
}

ON_NUMBERS(heap_push, 4096) {
  for (int i = 0; i < n; i++) {
    int at = i;
    for (; at > 0 && out[(at - 1) / 2] < a[i]; at = (at - 1) / 2)
      out[at] = out[(at - 1) / 2];
    out[at] = a[i];
  }
  return out[0] + out[n - 1];
}

ON_NUMBERS(event_queue, 4096) {
  enum { PENDING = 63 };
  memset(out, 0, PENDING * sizeof *out);
  for (int i = 0; i < n; i++) {
    out[0] -= a[i];
    sift_down(out, PENDING, 0);
  }
  return out[0];
}
