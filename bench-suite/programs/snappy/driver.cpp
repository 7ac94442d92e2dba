// Round-trips a file through Snappy, in blocks of the sizes that a storage engine uses.
#include "driver.h"
#include "snappy.h"
#include <string>
#include <string_view>

int main(int argc, char **argv) {
  require(argc == 2, "usage: snappy FILE");
  size_t size;
  const char *bytes = read_file(argv[1], &size);
  const std::string_view text(bytes, size);
  std::string packed, unpacked;
  for (size_t block_size : {512, 4096, 65536}) {
    uint64_t sum = 0;
    for (size_t at = 0; at < size; at += block_size) {
      std::string_view block = text.substr(at, block_size);
      sum = mix(sum, snappy::Compress(block.data(), block.size(), &packed));
      require(snappy::IsValidCompressedBuffer(packed.data(), packed.size()), "validate");
      require(snappy::Uncompress(packed.data(), packed.size(), &unpacked), "decompress");
      require(unpacked == block, "round trip");
    }
    print_checksum("sizes", sum);
  }
}
