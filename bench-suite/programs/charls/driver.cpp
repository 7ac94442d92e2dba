// Round-trips grey and colour images through JPEG-LS, without loss and with a little.
#include "charls/charls.h"
#include "driver.h"
#include <vector>

int main(int argc, char **argv) {
  require(argc == 3, "usage: charls SEED IMAGES");
  constexpr uint32_t SIDE = 160;
  uint64_t state = atoi(argv[1]), sum = 0;
  for (int image = 0; image < atoi(argv[2]); image++) {
    const int channels = image % 3 ? 3 : 1, loss = image % 2 * 2;
    std::vector<uint8_t> pixels(SIDE * SIDE * channels);
    // Noisy gradients, with flat patches for the run mode.
    for (size_t i = 0; i < pixels.size(); i++) {
      uint32_t x = i / channels % SIDE, y = i / channels / SIDE;
      pixels[i] =
          (x / 24 + y / 16) % 4 ? x + y / 2 + i % channels * 9 + random_below(&state, 9) : 40;
    }
    charls::jpegls_encoder encoder;
    encoder.frame_info({SIDE, SIDE, 8, channels}).near_lossless(loss);
    encoder.interleave_mode(charls::interleave_mode(image % 3));
    std::vector<uint8_t> packed(encoder.estimated_destination_size()), unpacked;
    encoder.destination(packed);
    packed.resize(encoder.encode(pixels));
    charls::jpegls_decoder::decode(packed, unpacked);
    require(loss || unpacked == pixels, "round trip");
    sum = mix_bytes(sum, packed.data(), packed.size());
  }
  print_checksum("images", sum);
}
