// Prepares three levels of detail of a terrain, as an asset pipeline would.
#include "driver.h"
#include "meshoptimizer.h"
#include <cmath>
#include <vector>

namespace {

struct Vertex {
  float x, y, z;
};
using Vertices = std::vector<Vertex>;
using Indices = std::vector<unsigned>;

constexpr float MAX_ERROR = 0.05f, OVERDRAW_THRESHOLD = 1.05f;

void pack(Vertices vertices, Indices indices) {
  unsigned *index = indices.data();
  size_t count = indices.size();
  meshopt_optimizeVertexCache(index, index, count, vertices.size());
  meshopt_optimizeOverdraw(index, index, count, &vertices[0].x, vertices.size(), sizeof(Vertex),
                           OVERDRAW_THRESHOLD);
  size_t used = meshopt_optimizeVertexFetch(vertices.data(), index, count, vertices.data(),
                                            vertices.size(), sizeof(Vertex));
  Indices strip(meshopt_stripifyBound(count));
  uint64_t sum = meshopt_stripify(strip.data(), index, count, used, ~0u);

  std::vector<unsigned char> bytes(meshopt_encodeIndexBufferBound(count, used) +
                                   meshopt_encodeVertexBufferBound(used, sizeof(Vertex)));
  size_t size = meshopt_encodeIndexBuffer(bytes.data(), bytes.size(), index, count);
  require(meshopt_decodeIndexBuffer(index, count, bytes.data(), size) == 0, "decode indices");
  sum = mix_bytes(sum, bytes.data(), size);
  size = meshopt_encodeVertexBuffer(bytes.data(), bytes.size(), vertices.data(), used, sizeof(Vertex));
  print_checksum("level", mix_bytes(sum, bytes.data(), size));
}

} // namespace

int main(int argc, char **argv) {
  require(argc == 3, "usage: meshopt SEED SIDE");
  uint64_t state = atoi(argv[1]);
  unsigned side = atoi(argv[2]);
  Vertices vertices;
  Indices indices;
  for (unsigned y = 0; y < side; y++)
    for (unsigned x = 0; x < side; x++) {
      float height = 6 * std::sin(x / 9.f) * std::cos(y / 13.f) + random_below(&state, 64) / 256.f;
      vertices.push_back({float(x), float(y), height});
      if (unsigned v = y * side + x; x > 0 && y > 0)
        indices.insert(indices.end(), {v, v - 1, v - side, v - 1, v - side - 1, v - side});
    }
  for (int level = 0; level < 3; level++) {
    pack(vertices, indices);
    indices.resize(meshopt_simplify(indices.data(), indices.data(), indices.size(), &vertices[0].x,
                                    vertices.size(), sizeof(Vertex), indices.size() / 3, MAX_ERROR));
  }
}
