/* Finds the delivery area around each of some depots: its cells, routes and outline. */
#include "driver.h"
#include "h3api.h.in"

enum { RADIUS = 7, CELLS = 3 * RADIUS * (RADIUS + 1) + 1 };

int main(int argc, char **argv) {
  require(argc == 3, "usage: h3 SEED DEPOTS");
  uint64_t state = atoi(argv[1]), sum = 0;
  for (int depots = atoi(argv[2]); depots > 0; depots--) {
    LatLng place;
    place.lat = degsToRads(random_below(&state, 14000) / 100.0 - 70);
    place.lng = degsToRads(random_below(&state, 36000) / 100.0 - 180);
    H3Index depot, area[CELLS] = {0}, merged[CELLS] = {0}, route[CELLS];
    require(!latLngToCell(&place, 4 + depots % 6, &depot) && !gridDisk(depot, RADIUS, area),
            "index");
    int count = 0;
    /* Near a pentagon, some places stay empty and some routes fail. */
    for (int i = 0; i < CELLS; i++)
      if (area[i] && random_below(&state, 12))
        area[count++] = area[i];
    for (int i = 0; i < count; i += 3) {
      int64_t length;
      if (!gridPathCellsSize(depot, area[i], &length) && length <= CELLS &&
          !gridPathCells(depot, area[i], route))
        sum = mix(sum, route[length / 2] + isValidCell(area[i]));
    }
    require(!compactCells(area, merged, count), "merge");
    sum = mix_bytes(sum, merged, sizeof merged);
    LinkedGeoPolygon outline;
    if (!cellsToLinkedMultiPolygon(area, count, &outline)) {
      for (LinkedGeoLoop *loop = outline.first; loop; loop = loop->next)
        sum = mix(sum, 1);
      destroyLinkedMultiPolygon(&outline);
    }
  }
  print_checksum("cells", sum);
  return 0;
}
