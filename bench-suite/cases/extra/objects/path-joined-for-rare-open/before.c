// The path is put together from two parts before the cache is found to have the entry.
#include <stdlib.h>
#include <string.h>
int load(const char *path);

static char *join(const char *folder, const char *name) {
  size_t a = strlen(folder), b = strlen(name);
  char *path = malloc(a + b + 2);
  if (!path) abort();
  memcpy(path, folder, a);
  path[a] = '/';
  memcpy(path + a + 1, name, b + 1);
  return path;
}

int fetch(const char *folder, const char *name, const int *cached) {
  char *path = join(folder, name);
  int result = *cached ? *cached : load(path);
  free(path);
  return result;
}
