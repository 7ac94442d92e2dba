/* Compresses a file as a frame at several levels, and checks that each restores it. */
#include "driver.h"
#include "lz4frame.h"
#include <string.h>

int main(int argc, char **argv) {
  require(argc == 2, "usage: lz4 FILE");
  size_t size;
  char *text = read_file(argv[1], &size), *restored = malloc(size);
  static const int levels[] = {0, 2, 5, 9};
  uint64_t sum = 0;
  for (size_t i = 0; i < sizeof levels / sizeof *levels; i++) {
    LZ4F_preferences_t settings = LZ4F_INIT_PREFERENCES;
    settings.compressionLevel = levels[i];
    settings.frameInfo.contentChecksumFlag = LZ4F_contentChecksumEnabled;
    size_t room = LZ4F_compressFrameBound(size, &settings), written = size;
    char *frame = malloc(room);
    require(frame && restored, "allocate");
    size_t length = LZ4F_compressFrame(frame, room, text, size, &settings);
    require(!LZ4F_isError(length), "compress");
    sum = mix(sum, length);

    LZ4F_dctx *context;
    require(!LZ4F_isError(LZ4F_createDecompressionContext(&context, LZ4F_VERSION)), "start");
    require(LZ4F_decompress(context, restored, &written, frame, &length, NULL) == 0, "restore");
    require(written == size && memcmp(text, restored, size) == 0, "get the same bytes");
    LZ4F_freeDecompressionContext(context);
    free(frame);
  }
  print_checksum("lengths", sum);
}
