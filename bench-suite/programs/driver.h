/* What the C and C++ drivers share: input, checks, a checksum and random numbers. */
#ifndef DRIVER_H
#define DRIVER_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static inline void require(int condition, const char *what) {
  if (!condition) {
    fprintf(stderr, "failed: %s\n", what);
    exit(1);
  }
}

/* The whole file, followed by a NUL that `size` does not count. */
static inline char *read_file(const char *path, size_t *size) {
  FILE *file = fopen(path, "rb");
  require(file && fseek(file, 0, SEEK_END) == 0, "open the input");
  *size = (size_t)ftell(file);
  rewind(file);
  char *bytes = (char *)malloc(*size + 1);
  require(bytes && fread(bytes, 1, *size, file) == *size, "read the input");
  bytes[*size] = 0;
  fclose(file);
  return bytes;
}

static inline uint64_t mix(uint64_t sum, uint64_t value) {
  return (sum ^ value) * 0x100000001b3u + 1;
}

static inline uint64_t mix_bytes(uint64_t sum, const void *bytes, size_t size) {
  for (size_t i = 0; i < size; i++)
    sum = mix(sum, ((const unsigned char *)bytes)[i]);
  return sum;
}

static inline void print_checksum(const char *label, uint64_t sum) {
  printf("%s %016llx\n", label, (unsigned long long)sum);
}

/* A number in [0, bound), from a linear congruential generator. */
static inline uint32_t random_below(uint64_t *state, uint32_t bound) {
  *state = *state * 6364136223846793005u + 1442695040888963407u;
  return (uint32_t)(*state >> 33) % bound;
}

#endif
