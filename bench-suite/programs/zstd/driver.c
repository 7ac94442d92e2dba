/* Round-trips a file through Zstandard, at levels that each use another match finder. */
#include "driver.h"
#include "zstd.h"
#include <string.h>

int main(int argc, char **argv) {
  require(argc == 2, "usage: zstd FILE");
  size_t size;
  const char *text = read_file(argv[1], &size);
  size_t room = ZSTD_compressBound(size);
  char *packed = malloc(room), *unpacked = malloc(size);
  static const int levels[] = {1, 3, 5, 9, 13};
  for (size_t i = 0; i < sizeof levels / sizeof *levels; i++) {
    size_t packed_size = ZSTD_compress(packed, room, text, size, levels[i]);
    require(!ZSTD_isError(packed_size), "compress");
    require(ZSTD_decompress(unpacked, size, packed, packed_size) == size, "decompress");
    require(!memcmp(text, unpacked, size), "round trip");
    printf("level %d: %zu bytes\n", levels[i], packed_size);
  }
  return 0;
}
