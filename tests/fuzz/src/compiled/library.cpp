// The driver of generated C++ programs that use the standard library.
#include "library.h"

#include <cstdio>
#include <stdexcept>

static unsigned long checksum;
// Calls to `new` less those to `delete`, each weighed by its size.
static unsigned long live;
constexpr std::size_t HEADER = 16;

void *operator new(std::size_t size) {
  auto *start = (char *)malloc(HEADER + size);
  memcpy(start, &size, sizeof size);
  live += 1000 + size;
  return memset(start + HEADER, 0xaa, size);
}

void operator delete(void *block) noexcept {
  if (!block)
    return;
  std::size_t size;
  memcpy(&size, (char *)block - HEADER, sizeof size);
  live -= 1000 + size;
  free((char *)memset(block, 0xdd, size) - HEADER);
}

void operator delete(void *block, std::size_t) noexcept { operator delete(block); }

void show(unsigned value) noexcept { checksum = (checksum ^ value) * 0x100000001b3 + 1; }

void look(const void *address, std::size_t bytes) noexcept {
  show(bytes);
  std::for_each_n((const unsigned char *)address, bytes, show);
}

void look_at_text(std::string &text) {
  look(text.c_str(), text.size() + 1);
  text += '!';
}

void look_at_items(const Items &items) { look(items.data(), 4 * items.size()); }

void look_at_buffer(Buffer *buffer) noexcept {
  look(buffer->items, 4 * buffer->room);
  buffer_add(buffer, 5);
}

void look_at_out(const Out &out) noexcept {
  show(*out.somewhere);
  look(out.cells, sizeof out.cells);
  look(out.text.data(), out.text.size());
  look_at_items(out.items);
  look(&out.large, sizeof(Large));
  look(out.some_large, sizeof(Large));
  if (out.pair) {
    show(out.pair->first);
    look_at_items(out.pair->second);
  }
}

void throw_if(bool condition) {
  if (condition)
    throw 1;
}

static void run(Program program, unsigned input) {
  const unsigned a = input % 3, b = input / 3 % 2, n = std::array{0, 1, 6, 23}[input / 6];
  Given given = {input * 5 / 2, std::string("abcdefghijklmnopqrstuvwxyz", n), std::string(a * a, 'a')};
  for (unsigned item = 0; item < n; item++)
    given.items.push_back(item * 7 + a);
  given.pair = std::make_unique<Pair>(b, given.items);
  given.maybe = b ? std::nullopt : std::optional(given.items);
  given.buffer = buffer_new(2);
  given.large = ramp(input);
  Large other = ramp(128);
  Out out = {{1, 2, 3, 4}, nullptr, std::string(9 * a, 'o'), Items(a, 4), nullptr, ramp(64), nullptr};
  out.somewhere = input % 5 < 3 ? &out.cells[input % 2] : &out.large[5];
  out.some_large = input % 2 ? &out.large : &other;
  try {
    std::string text = program(a, b, n, given, out);
    look_at_text(text);
  } catch (int) {
    show(98);
  } catch (const std::out_of_range &) {
    show(99);
  }
  look_at_out(out);
  buffer_end(given.buffer);
}

// Runs the programs from the one that the command line names.
int main(int count, char **arguments) {
  for (int index = count > 1 ? atoi(arguments[1]) : 0; programs[index]; index++) {
    checksum = 0;
    for (unsigned input = 0; input < 24; input++) {
      unsigned long before = live;
      run(programs[index], input);
      show(live - before);
    }
    printf("= %d %lx\n", index, checksum);
    fflush(stdout);
  }
}
