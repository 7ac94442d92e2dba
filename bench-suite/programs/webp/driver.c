/* Round-trips pictures of noisy gradients and flat shapes through both WebP formats. */
#include "driver.h"
#include "src/webp/decode.h"
#include "src/webp/encode.h"
#include <string.h>

enum { SIDE = 96, STRIDE = 3 * SIDE };

int main(int argc, char **argv) {
  require(argc == 3, "usage: webp SEED PICTURES");
  uint64_t state = atoi(argv[1]), sum = 0;
  static uint8_t pixels[SIDE * STRIDE];
  for (int pictures = atoi(argv[2]); pictures > 0; pictures--) {
    int radius = 10 + random_below(&state, 30);
    for (int i = 0; i < SIDE * STRIDE; i++) {
      int x = i % STRIDE / 3, y = i / STRIDE, channel = i % 3;
      int flat = (x - 40) * (x - 40) + (y - 50) * (y - 50) < radius * radius || y % 32 < 4;
      pixels[i] = flat ? 70 * channel + x / 16 * 9 : x + y * channel / 2 + random_below(&state, 12);
    }
    for (int quality = 25; quality <= 100; quality += 25) {
      uint8_t *packed;
      size_t size = quality < 100 ? WebPEncodeRGB(pixels, SIDE, SIDE, STRIDE, quality, &packed)
                                  : WebPEncodeLosslessRGB(pixels, SIDE, SIDE, STRIDE, &packed);
      require(size > 0, "encode");
      uint8_t *unpacked = WebPDecodeRGB(packed, size, NULL, NULL);
      require(unpacked && (quality < 100 || !memcmp(pixels, unpacked, sizeof pixels)),
              "round trip");
      sum = mix_bytes(mix(sum, size), unpacked, sizeof pixels);
      WebPFree(packed);
      WebPFree(unpacked);
    }
  }
  print_checksum("pictures", sum);
  return 0;
}
