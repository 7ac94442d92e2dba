#include <stdio.h>
int transcode(char *in, char *out, unsigned long size);

static unsigned long sum;
int convert(const char *, unsigned long, int);
int transcode(char *in, char *out, unsigned long size) { return in[size - 1] + out[size]; }

int main(void) {
  for (int i = 0; i < 5000; i++) {
    unsigned long result = convert("some text to convert", i % 7, i % 9);
    sum += result;
  }
  printf("%lu\n", sum);
}
