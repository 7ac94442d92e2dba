/* Round-trips a file through zlib at its fastest, default and best levels. */
#include "driver.h"
#include "zlib.h"
#include <string.h>

int main(int argc, char **argv) {
  require(argc == 2, "usage: zlib FILE");
  size_t size;
  const Bytef *text = (const Bytef *)read_file(argv[1], &size);
  Bytef *packed = malloc(compressBound(size)), *unpacked = malloc(size);
  static const int levels[] = {1, 6, 9};
  for (size_t i = 0; i < sizeof levels / sizeof *levels; i++) {
    uLongf packed_size = compressBound(size), unpacked_size = size;
    require(compress2(packed, &packed_size, text, size, levels[i]) == Z_OK, "deflate");
    require(uncompress(unpacked, &unpacked_size, packed, packed_size) == Z_OK, "inflate");
    require(unpacked_size == size && !memcmp(text, unpacked, size), "round trip");
    printf("level %d: %lu bytes, crc %08lx\n", levels[i], packed_size,
           crc32(0, packed, (uInt)packed_size));
  }
  return 0;
}
