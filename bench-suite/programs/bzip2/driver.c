/* Round-trips a file through bzip2, so that one run measures both directions. */
#include "bzlib.h"
#include "driver.h"
#include <string.h>

enum { BLOCK_SIZE_100K = 9 };

int main(int argc, char **argv) {
  require(argc == 2, "usage: bzip2 FILE");
  size_t length;
  char *text = read_file(argv[1], &length);
  unsigned size = (unsigned)length, packed_size = 2 * size + 1024, unpacked_size = size;
  char *packed = malloc(packed_size), *unpacked = malloc(size);
  require(BZ2_bzBuffToBuffCompress(packed, &packed_size, text, size, BLOCK_SIZE_100K, 0, 0) == BZ_OK,
          "compress");
  require(BZ2_bzBuffToBuffDecompress(unpacked, &unpacked_size, packed, packed_size, 0, 0) == BZ_OK,
          "decompress");
  require(unpacked_size == size && !memcmp(text, unpacked, size), "round trip");
  print_checksum("packed", mix_bytes(0, packed, packed_size));
  return 0;
}
