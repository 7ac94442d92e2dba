/* Runs one kernel of the family that it is linked with: PROGRAM KERNEL DATA ROUNDS [SEED]. */
#include "driver.h"
#include "kernel.h"

/* Each round gets the next slice of a pool, which is too long for a branch predictor to learn. */
enum { POOL = 1 << 18, ENTRIES = 1 << 17, MOST_KERNELS = 32 };
enum data { RANDOM, SORTED, CONSTANT, SHORT, LONG, KINDS };
static const char *const DATA_NAMES[KINDS] = {"random", "sorted", "constant", "short", "long"};

static struct kernel kernels[MOST_KERNELS];
static int kernel_count;
static uint64_t state;

void offer(struct kernel kernel) {
  require(kernel_count < MOST_KERNELS, "make room for the kernels");
  kernels[kernel_count++] = kernel;
}

static void *allocate(size_t count, size_t size) {
  void *block = calloc(count, size);
  require(block != NULL, "allocate");
  return block;
}

/* Element `i` of a slice of `n`. */
static inline int number(enum data data, int i, int n) {
  if (data == CONSTANT)
    return 12345;
  unsigned drawn = random_below(&state, RANGE);
  return data == SORTED ? ((unsigned)i * RANGE + drawn) / n : drawn;
}

/* Random text has words, numbers and punctuation. Sorted text has one long run of each character. */
static void write_text(char *s, enum data data, int n) {
  static const char letters[] = "eeettaaooiinnsshrdlcumwfgypbvETA", marks[] = "     ,,,\n\n\"().<&";
  for (int i = 0; data != RANDOM && i < n; i++)
    s[i] = data == SORTED ? ' ' + i * 95 / n : 'a';
  for (int i = 0; data == RANDOM && i < n;) {
    int is_number = random_below(&state, 4) == 0;
    for (int left = 1 + random_below(&state, 8); left > 0 && i < n; left--)
      s[i++] = is_number ? '0' + random_below(&state, 10) : letters[random_below(&state, 32)];
    if (i < n)
      s[i++] = marks[random_below(&state, 16)];
  }
}

/* Short rows have 0 to 7 entries, long ones 200 to 455, and constant ones the 5 from the diagonal on. */
static struct rows make_rows(enum data data) {
  struct rows m = {0, allocate(ENTRIES, sizeof(int)), allocate(ENTRIES, sizeof(int)),
                   allocate(ENTRIES, sizeof(int)), allocate(ENTRIES, sizeof(double))};
  for (;; m.count++) {
    int length = data == SHORT  ? random_below(&state, 8)
                 : data == LONG ? 200 + random_below(&state, 256)
                                : 5;
    if (m.start[m.count] + length > ENTRIES)
      break;
    m.start[m.count + 1] = m.start[m.count] + length;
  }
  for (int at = 0; at < m.start[m.count]; at++) {
    m.column[at] = data == CONSTANT ? (at / 5 + at % 5) % m.count : random_below(&state, m.count);
    m.weight[at] = data == CONSTANT ? 7 : 1 + random_below(&state, 1024);
    m.value[at] = m.weight[at] / 1024.0;
  }
  return m;
}

static uint64_t run(const struct kernel *kernel, enum data data, int rounds, void *out) {
  uint64_t sum = 0;
  if (kernel->rows) {
    require(data >= CONSTANT, "rows are short, long or constant");
    struct rows m = make_rows(data);
    for (int round = 0; round < rounds; round++)
      sum = mix(sum, kernel->rows(&m, out));
    return sum;
  }
  require(data <= CONSTANT, "the data is random, sorted or constant");
  int n = kernel->size, slices = min(rounds, POOL / n);
  void *pool = allocate(2 * POOL, sizeof(double));
  for (int round = 0; round < rounds; round++) {
    int slice = round % slices, fresh = round < slices ? n : 0;
    if (kernel->numbers) {
      int *a = (int *)pool + slice * n;
      for (int i = 0; i < fresh; i++)
        a[i] = number(data, i, n);
      sum = mix(sum, kernel->numbers(a, n, out));
    } else if (kernel->reals) {
      double *x = (double *)pool + slice * n;
      for (int i = 0; i < fresh; i++)
        x[i] = number(data, i, n) * (2.0 / RANGE) - 1;
      sum = mix(sum, kernel->reals(x, n, out));
    } else {
      char *s = (char *)pool + slice * (n + 1);
      write_text(s, data, fresh);
      sum = mix(sum, kernel->text(s, n, out));
    }
  }
  return sum;
}

int main(int argc, char **argv) {
  require(argc >= 4 && atoi(argv[3]) > 0, "give a kernel, its data and the number of rounds");
  int kernel = 0, data = 0;
  while (kernel < kernel_count && strcmp(kernels[kernel].name, argv[1]))
    kernel++;
  while (data < KINDS && strcmp(DATA_NAMES[data], argv[2]))
    data++;
  require(kernel < kernel_count && data < KINDS, "find the kernel and its data");
  state = argc > 4 ? atoi(argv[4]) : 1;

  size_t bytes = OUT_SIZE * (kernels[kernel].reals ? sizeof(double) : sizeof(int));
  char *out = allocate(bytes, 1);
  uint64_t sum = run(&kernels[kernel], data, atoi(argv[3]), out);
  for (size_t at = 0; at < bytes; at += sizeof(uint64_t)) {
    uint64_t word;
    memcpy(&word, out + at, sizeof word);
    sum = mix(sum, word);
  }
  print_checksum(argv[1], sum);
}
