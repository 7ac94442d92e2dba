// What a generated C++ program that uses the standard library may call.
#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <optional>
#include <string>
#include <vector>

using Items = std::vector<unsigned>;
using Pair = std::pair<unsigned, Items>;
using Large = std::array<unsigned, 40>;

// It has room for one item at least, and all of them have values.
struct Buffer {
  unsigned *items, used, room;
  bool is_on_heap;
};

struct Given {
  unsigned seed;
  std::string text, word;
  Items items;
  std::unique_ptr<Pair> pair;
  std::optional<Items> maybe;
  Buffer *buffer;
  Large large;
};

// `somewhere` points to one of the cells or items, and `some_large` may point to `large`.
struct Out {
  unsigned cells[4], *somewhere;
  std::string text;
  Items items;
  std::unique_ptr<Pair> pair;
  Large large, *some_large;
};

using Program = std::string (*)(unsigned, unsigned, unsigned, const Given &, Out &);
extern const Program programs[];

// These add to the checksum.
void show(unsigned value) noexcept;
void look(const void *address, std::size_t bytes) noexcept;
void look_at_text(std::string &text);
void look_at_items(const Items &items);
void look_at_buffer(Buffer *buffer) noexcept;
void look_at_out(const Out &out) noexcept;
void throw_if(bool condition);

// LLVM sees these bodies.
#define APART __attribute__((noinline))

APART inline Buffer *buffer_start(Buffer *buffer, unsigned room) {
  *buffer = {(unsigned *)calloc(room, 4), 0, room, false};
  return buffer;
}

APART static Buffer *buffer_new(unsigned room) {
  auto *buffer = (Buffer *)malloc(sizeof(Buffer));
  if (!buffer)
    abort();
  buffer_start(buffer, room)->is_on_heap = true;
  return buffer;
}

static void buffer_add(Buffer *buffer, unsigned item) {
  if (buffer->used == buffer->room)
    buffer->items = (unsigned *)realloc(buffer->items, 4 * ++buffer->room);
  buffer->items[buffer->used++] = item;
}

APART static void buffer_end(Buffer *buffer) {
  free(buffer->items);
  if (buffer->is_on_heap)
    free(buffer);
}

APART static Large ramp(unsigned first) {
  Large large;
  for (unsigned i = 0; i < large.size(); i++)
    large[i] = first ^ i;
  return large;
}

APART static Large shifted(const Large &from) {
  Large large = {};
  for (unsigned i = 1; i < large.size(); i++)
    large[i] = from[i - 1];
  return large;
}

static Large with(Large large, unsigned index, unsigned value) {
  large[index % large.size()] = value;
  return large;
}
