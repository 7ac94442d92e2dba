// Builds scenes of a pyramid, a chain and loose bodies, shoots at them, and casts rays as they move.
#include "Box2D/Box2D.h"
#include "driver.h"
#include <cmath>

namespace {

uint64_t state;
float between(float low, float high) { return low + (high - low) * random_below(&state, 1000) / 1000; }

b2Body *add(b2World &world, b2Vec2 at, const b2Shape &shape) {
  b2BodyDef body;
  body.type = b2_dynamicBody;
  body.position = at;
  b2Body *added = world.CreateBody(&body);
  added->CreateFixture(&shape, 1);
  return added;
}

void build(b2World &world) {
  b2BodyDef fixed;
  b2Body *ground = world.CreateBody(&fixed);
  const b2Vec2 corners[] = {{-20, 0}, {20, 0}, {20, 30}, {-20, 30}};
  b2ChainShape walls;
  walls.CreateLoop(corners, 4);
  ground->CreateFixture(&walls, 0);

  b2PolygonShape box, link;
  box.SetAsBox(0.5f, 0.5f);
  for (int row = 0; row < 8; row++)
    for (int column = row; column < 8; column++)
      add(world, {4 + 1.1f * column - 0.55f * row, 0.5f + row}, box);

  link.SetAsBox(0.5f, 0.1f);
  b2Body *last = ground;
  for (int i = 0; i < 12; i++) {
    b2Body *next = add(world, {i - 9.5f, 14}, link);
    b2RevoluteJointDef hinge;
    hinge.Initialize(last, next, {i - 10.0f, 14});
    world.CreateJoint(&hinge);
    last = next;
  }

  b2CircleShape ball;
  for (int i = 0; i < 30; i++) {
    ball.m_radius = between(0.2f, 0.7f);
    add(world, {between(-18, 0), between(1, 12)}, ball);
  }
}

struct Nearest : b2RayCastCallback {
  float fraction = 1;
  float ReportFixture(b2Fixture *, const b2Vec2 &, const b2Vec2 &, float at) override {
    return fraction = at;
  }
};

} // namespace

int main(int argc, char **argv) {
  require(argc == 3, "usage: box2d SEED SCENES");
  state = atoi(argv[1]);
  uint64_t sum = 0;
  for (int scenes = atoi(argv[2]); scenes > 0; scenes--) {
    b2World world({0, -10});
    build(world);
    b2CircleShape shot;
    shot.m_radius = 0.3f;
    for (int step = 0; step < 200; step++) {
      if (step % 40 == 20) {
        b2Body *bullet = add(world, {-15, between(4, 10)}, shot);
        bullet->SetBullet(true);
        bullet->SetLinearVelocity({between(60, 120), between(-20, 0)});
      }
      world.Step(1 / 60.0f, 8, 3);
      for (int ray = 0; ray < 8; ray++) {
        Nearest hit;
        world.RayCast(&hit, {0, 25}, {between(-20, 20), -1});
        sum = mix(sum, std::lrint(1000 * hit.fraction));
      }
    }
    for (b2Body *body = world.GetBodyList(); body; body = body->GetNext())
      sum = mix(sum, std::lrint(100 * body->GetPosition().x));
  }
  print_checksum("positions", sum);
}
