// Turns levels of hills and towers into navigation meshes, and walks between random points.
#include "DetourNavMeshBuilder.h"
#include "DetourNavMeshQuery.h"
#include "Recast.h"
#include "driver.h"
#include <vector>

namespace {

constexpr int SIDE = 36, HEIGHT = 10, CLIMB = 4, CORNERS = 6, LONGEST = 256;
constexpr float CELL = 0.3f, STEP = 0.2f;
uint64_t state;
float random_fraction() { return random_below(&state, 1 << 16) / 65536.0f; }

void rasterize(rcContext *log, rcHeightfield &field) {
  std::vector<float> points;
  std::vector<int> triangles;
  for (int z = 0; z < SIDE; z++)
    for (int x = 0; x < SIDE; x++) {
      float y = random_below(&state, 22) ? 0.1f * abs(x % 12 - z % 9) + random_fraction() / 4 : 5;
      points.insert(points.end(), {float(x), y, float(z)});
      if (int at = z * SIDE + x; x && z)
        triangles.insert(triangles.end(),
                         {at, at - SIDE, at - 1, at - 1, at - SIDE, at - SIDE - 1});
    }
  const int count = triangles.size() / 3, cells = SIDE / CELL;
  const float low[] = {0, 0, 0}, high[] = {SIDE, 8, SIDE};
  std::vector<unsigned char> areas(count);
  rcMarkWalkableTriangles(log, 45, points.data(), SIDE * SIDE, triangles.data(), count,
                          areas.data());
  require(rcCreateHeightfield(log, field, cells, cells, low, high, CELL, STEP) &&
              rcRasterizeTriangles(log, points.data(), SIDE * SIDE, triangles.data(), areas.data(),
                                   count, field, CLIMB),
          "rasterize");
  rcFilterLowHangingWalkableObstacles(log, CLIMB, field);
  rcFilterLedgeSpans(log, HEIGHT, CLIMB, field);
  rcFilterWalkableLowHeightSpans(log, HEIGHT, field);
}

void build(dtNavMesh &navigation) {
  rcContext log(false);
  rcHeightfield field;
  rcCompactHeightfield compact;
  rcContourSet contours;
  rcPolyMesh mesh;
  rcPolyMeshDetail *detail = rcAllocPolyMeshDetail();
  rasterize(&log, field);
  require(rcBuildCompactHeightfield(&log, HEIGHT, CLIMB, field, compact) &&
              rcErodeWalkableArea(&log, 1, compact) && rcBuildDistanceField(&log, compact) &&
              rcBuildRegions(&log, compact, 0, 64, 400) &&
              rcBuildContours(&log, compact, 1.3f, 40, contours) &&
              rcBuildPolyMesh(&log, contours, CORNERS, mesh) &&
              rcBuildPolyMeshDetail(&log, mesh, compact, 6 * CELL, STEP, *detail),
          "build the mesh");
  const std::vector<unsigned short> walkable(mesh.npolys, 1);
  dtNavMeshCreateParams tile{};
  tile.verts = mesh.verts, tile.vertCount = mesh.nverts, tile.nvp = CORNERS;
  tile.polys = mesh.polys, tile.polyCount = mesh.npolys;
  tile.polyAreas = mesh.areas, tile.polyFlags = walkable.data();
  tile.detailMeshes = detail->meshes;
  tile.detailVerts = detail->verts, tile.detailVertsCount = detail->nverts;
  tile.detailTris = detail->tris, tile.detailTriCount = detail->ntris;
  tile.cs = CELL, tile.ch = STEP, tile.walkableClimb = CLIMB * STEP, tile.buildBvTree = true;
  rcVcopy(tile.bmin, mesh.bmin);
  rcVcopy(tile.bmax, mesh.bmax);
  unsigned char *data;
  int size;
  require(dtCreateNavMeshData(&tile, &data, &size) &&
              dtStatusSucceed(navigation.init(data, size, DT_TILE_FREE_DATA)),
          "load the mesh");
  rcFreePolyMeshDetail(detail);
}

} // namespace

int main(int argc, char **argv) {
  require(argc == 3, "usage: recast SEED LEVELS");
  state = atoi(argv[1]);
  uint64_t sum = 0;
  for (int levels = atoi(argv[2]); levels > 0; levels--) {
    dtNavMesh navigation;
    dtNavMeshQuery query;
    dtQueryFilter filter;
    build(navigation);
    require(dtStatusSucceed(query.init(&navigation, 2048)), "start a query");
    for (int walk = 0; walk < 300; walk++) {
      dtPolyRef from = 0, to = 0, path[LONGEST];
      float start[3], end[3], turns[3 * LONGEST];
      int length, count;
      require(dtStatusSucceed(query.findRandomPoint(&filter, random_fraction, &from, start)) &&
                  dtStatusSucceed(query.findRandomPoint(&filter, random_fraction, &to, end)),
              "choose two points");
      query.findPath(from, to, start, end, &filter, path, &length, LONGEST);
      query.findStraightPath(start, end, path, length, turns, nullptr, nullptr, &count, LONGEST);
      sum = mix(mix(sum, length), count);
    }
  }
  print_checksum("paths", sum);
}
