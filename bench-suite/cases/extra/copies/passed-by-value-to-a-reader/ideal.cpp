struct Mesh { int count; float vertex[99]; };

[[gnu::noinline]] static float extent(const Mesh &mesh) { return mesh.vertex[mesh.count] - mesh.vertex[0]; }
static float half_extent(const Mesh &mesh) { return extent(mesh) / 2; }

float radius(const Mesh &mesh) { return half_extent(mesh) + extent(mesh); }
