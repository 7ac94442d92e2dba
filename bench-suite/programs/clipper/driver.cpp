// Plans cuts for a milling machine: unites shapes, removes holes, and steps inwards from the edges.
#include "clipper2/clipper.h"
#include "driver.h"

using namespace Clipper2Lib;

namespace {

uint64_t state;

// Stars with eight rays of random lengths.
Paths64 shapes(int count, uint32_t radius) {
  static const int rays[][2] = {{3, 0}, {2, 2}, {0, 3}, {-2, 2},
                                {-3, 0}, {-2, -2}, {0, -3}, {2, -2}};
  Paths64 paths(count);
  for (Path64 &path : paths) {
    int64_t x = random_below(&state, 20000), y = random_below(&state, 20000);
    for (const auto &ray : rays) {
      int64_t length = radius / 3 + random_below(&state, radius);
      path.emplace_back(x + ray[0] * length, y + ray[1] * length);
    }
  }
  return paths;
}

uint64_t absorb(uint64_t sum, const Paths64 &paths) {
  for (const Path64 &path : paths)
    sum = mix(mix(mix(sum, path.size()), path[0].x), IsPositive(path));
  return sum;
}

} // namespace

int main(int argc, char **argv) {
  require(argc == 3, "usage: clipper SEED SHEETS");
  state = atoi(argv[1]);
  uint64_t sum = 0;
  for (int sheets = atoi(argv[2]); sheets > 0; sheets--) {
    Clipper64 clipper;
    clipper.AddSubject(Union(shapes(60, 600), FillRule::NonZero));
    clipper.AddClip(shapes(80, 200));
    PolyTree64 tree;
    require(clipper.Execute(ClipType::Difference, FillRule::EvenOdd, tree), "cut the holes");
    Paths64 edges = PolyTreeToPaths64(tree);
    sum = absorb(sum, RectClip(Rect64(4000, 4000, 15000, 15000), edges));
    for (JoinType join : {JoinType::Round, JoinType::Miter, JoinType::Square}) {
      edges = SimplifyPaths(InflatePaths(edges, -120, join, EndType::Polygon), 5);
      sum = absorb(sum, edges);
    }
  }
  print_checksum("paths", sum);
}
