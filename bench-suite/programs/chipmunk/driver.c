/* Drops balls and crates, some of them chained in pairs, into a box. */
#include "chipmunk/chipmunk.h"
#include "driver.h"

enum { COLUMNS = 20, SPACING = 24, WIDTH = (COLUMNS + 1) * SPACING, HEIGHT = 4000, CHAIN_EVERY = 7 };

static void add_wall(cpSpace *space, cpVect from, cpVect to) {
  cpShape *wall = cpSegmentShapeNew(cpSpaceGetStaticBody(space), from, to, 4);
  cpShapeSetFriction(cpSpaceAddShape(space, wall), 1);
}

int main(int argc, char **argv) {
  require(argc == 4, "usage: chipmunk SEED BODIES STEPS");
  uint64_t state = (uint64_t)atoi(argv[1]), sum = 0;
  int count = atoi(argv[2]), steps = atoi(argv[3]);
  cpSpace *space = cpSpaceNew();
  cpSpaceSetGravity(space, cpv(0, -200));
  add_wall(space, cpv(0, 0), cpv(WIDTH, 0));
  add_wall(space, cpv(0, 0), cpv(0, HEIGHT));
  add_wall(space, cpv(WIDTH, 0), cpv(WIDTH, HEIGHT));
  cpBody **bodies = malloc((size_t)count * sizeof *bodies);
  for (int i = 0; i < count; i++) {
    cpFloat radius = 6 + random_below(&state, 5);
    cpBody *body = cpSpaceAddBody(space, cpBodyNew(1, cpMomentForCircle(1, 0, radius, cpvzero)));
    cpBodySetPosition(body, cpv((i % COLUMNS + 1) * SPACING + (int)random_below(&state, 5),
                                (i / COLUMNS + 1) * SPACING));
    cpShape *shape = random_below(&state, 2) ? cpCircleShapeNew(body, radius, cpvzero)
                                             : cpBoxShapeNew(body, 2 * radius, radius, 0.5);
    cpShapeSetFriction(cpSpaceAddShape(space, shape), 0.6);
    if (i % CHAIN_EVERY == 1 && i % COLUMNS)
      cpSpaceAddConstraint(space, cpPinJointNew(body, bodies[i - 1], cpvzero, cpvzero));
    bodies[i] = body;
  }
  while (steps--)
    cpSpaceStep(space, 1.0 / 60);
  for (int i = 0; i < count; i++) {
    cpVect position = cpBodyGetPosition(bodies[i]);
    sum = mix_bytes(sum, &position, sizeof position);
  }
  print_checksum("positions", sum);
  return 0;
}
