#include <stdlib.h>
#include <string.h>
int transcode(char *in, char *out, unsigned long size);

int convert(const char *text, unsigned long size, int mode) {
  int status = -1;
  if (mode > 3) return -1;
  if (size < 4) return -2;
  char *in = malloc(size + 1), *out = calloc(size + 1, 2);
  if (!in || !out) goto done;
  memcpy(in, text, size);
  in[size] = 0;
  status = transcode(in, out, size);
done:
  free(out);
  free(in);
  return status;
}
