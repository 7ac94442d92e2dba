/* Round-trips a file through Brotli, at levels that each use another match finder. */
#include "brotli/decode.h"
#include "brotli/encode.h"
#include "driver.h"
#include <string.h>

int main(int argc, char **argv) {
  require(argc == 2, "usage: brotli FILE");
  size_t whole;
  const uint8_t *text = (const uint8_t *)read_file(argv[1], &whole);
  size_t room = BrotliEncoderMaxCompressedSize(whole);
  uint8_t *packed = malloc(room), *unpacked = malloc(whole);
  static const int levels[] = {1, 3, 5, 9, 10};
  for (size_t i = 0; i < sizeof levels / sizeof *levels; i++) {
    /* The last level is so slow that it would hide the others. */
    size_t size = levels[i] < 10 ? whole : whole / 16, packed_size = room, unpacked_size = whole;
    require(BrotliEncoderCompress(levels[i], 20, BROTLI_MODE_TEXT, size, text,
                                  &packed_size, packed),
            "compress");
    require(BrotliDecoderDecompress(packed_size, packed, &unpacked_size, unpacked) ==
                BROTLI_DECODER_RESULT_SUCCESS,
            "decompress");
    require(unpacked_size == size && !memcmp(text, unpacked, size), "round trip");
    printf("level %d: %zu bytes\n", levels[i], packed_size);
  }
  return 0;
}
