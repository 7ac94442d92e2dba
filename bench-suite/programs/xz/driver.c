/* Round-trips a file through the xz format, with the fast and with the optimal parser. */
#include "driver.h"
#include "lzma.h"
#include <string.h>

int main(int argc, char **argv) {
  require(argc == 2, "usage: xz FILE");
  size_t size;
  const uint8_t *text = (const uint8_t *)read_file(argv[1], &size);
  size_t room = lzma_stream_buffer_bound(size);
  uint8_t *packed = malloc(room), *unpacked = malloc(size);
  for (uint32_t preset = 1; preset <= 4; preset += 3) {
    size_t packed_size = 0, read = 0, written = 0;
    uint64_t memory = UINT64_MAX;
    require(lzma_easy_buffer_encode(preset, LZMA_CHECK_CRC64, NULL, text, size, packed,
                                    &packed_size, room) == LZMA_OK,
            "compress");
    require(lzma_stream_buffer_decode(&memory, 0, NULL, packed, &read, packed_size, unpacked,
                                      &written, size) == LZMA_OK,
            "decompress");
    require(written == size && !memcmp(text, unpacked, size), "round trip");
    printf("preset %u: %zu bytes\n", preset, packed_size);
  }
  return 0;
}
