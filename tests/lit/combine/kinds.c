// `dde<all>` removes each call to `never`, and -O2 alone removes none of them.
// RUN: DDE_PASSES='dde<all>' %clang -O2 -S -emit-llvm %s -o - | FileCheck %s --implicit-check-not=@never
// RUN: test "$(clang -O2 -S -emit-llvm %s -o - | grep -c 'call.*@never')" -ge 11
// RUN: test "$(DDE_PASSES='dde<all>' %clang -O2 -DBROKEN -S -emit-llvm %s -o - | grep -c 'call.*@never')" -ge 11

// With BROKEN, each function is off by just enough for its call to happen.
#ifdef BROKEN
#define SLACK 1
#else
#define SLACK 0
#endif

unsigned never(unsigned);
int more(void);

// CHECK-LABEL: @cursors(
unsigned cursors(const unsigned *v, long n) {
  unsigned a = 0, b = 0;
  for (long i = 0; i < n; i++) {
    if (a != b) b = never(a);
    a += v[i];
    b += v[i] + SLACK;
  }
  return a + b;
}

// CHECK-LABEL: @pointers(
long pointers(char *start, const char *v, long n) {
  char *from = start, *to = start + SLACK;
  for (long i = 0; i < n; i++) {
    if (from != to) never(0);
    from += v[i] & 3;
    to += v[i] & 3;
  }
  return from - start;
}

// CHECK-LABEL: @through_loads(
unsigned through_loads(const unsigned *v, long n) {
  unsigned i = 0, j = SLACK, a = 0, b = 0;
  while (n--) {
    a += v[i], b += v[j];
    i = v[i] & 7, j = v[j] & 7;
    if (a != b) never(a);
  }
  return a + b;
}

// CHECK-LABEL: @drift(
unsigned drift(const unsigned *v, long n) {
  unsigned a = 0, b = 0, gap = SLACK;
  for (long i = 0; i < n; i++) {
    a = a * 5 + v[i] + gap;
    b = b * 5 + v[i];
    gap = a - b;
    if (gap) never(gap);
  }
  return a + b;
}

// CHECK-LABEL: @guard_on_twin(
unsigned guard_on_twin(const unsigned *v, long n) {
  unsigned a = 0, b = 0;
  for (long i = 0; i < n; i++) {
    if (a < 9 + SLACK) a += v[i] & 1, b += v[i] & 1;
    if (b > 9) never(b);
  }
  return a + b;
}

// CHECK-LABEL: @saturating(
int saturating(const int *v, long n) {
  int depth = 0, total = 0;
  for (long i = 0; i < n; i++) {
    if (depth < 100 + SLACK) depth++;
    if (depth > 100) never(depth);
    total += depth * v[i];
  }
  return total;
}

// CHECK-LABEL: @up_and_down(
int up_and_down(const int *v, long n) {
  int depth = 0;
  for (long i = 0; i < n; i++) {
    if (v[i] > 0) {
      if (depth < 10) depth++;
    } else if (depth > -SLACK) {
      depth--;
    }
    if (depth > 20 || depth < 0) never(depth);
  }
  return depth;
}

// CHECK-LABEL: @ring(
unsigned ring(const unsigned *v, long n) {
  unsigned head = 0, total = 0;
  for (long i = 0; i < n; i++) {
    if (head >= 24) never(head);
    total += v[head];
    if (++head == 24 + SLACK) head = 0;
  }
  return total;
}

// CHECK-LABEL: @wrapping(
int wrapping(const int *v, long n) {
  int head = 0, total = 0;
  for (long i = 0; i < n; i++) {
    total += v[head];
    head += 3;
    if (head >= 61 + SLACK) head -= 61;
    if (head > 60) never(head);
  }
  return total;
}

// CHECK-LABEL: @bytes(
int bytes(const unsigned char *v, long n) {
  unsigned char level = 0;
  for (long i = 0; i < n; i++) {
    if (level < 200 + SLACK) level += v[i] & 3;
    if (level > 202) never(level);
  }
  return level;
}

// CHECK-LABEL: @backoff(
unsigned backoff(long n) {
  unsigned delay = 1;
  for (long i = 0; i < n; i++) {
    if (!more()) delay = 1;
    else if (delay < 64 + SLACK) delay *= 2;
    if (delay > 126) never(delay);
  }
  return delay;
}
