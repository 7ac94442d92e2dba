// Strings and vectors are built only where they are needed. Each allocation that stays is released.
// RUN: %clangxx -O2 -std=c++20 %s -o with -Rpass=dde-objects
// RUN: clang++ -O2 -std=c++20 %s -o without
// RUN: ./with | FileCheck %s
// RUN: diff <(./with | cut -d' ' -f1,3) <(./without | cut -d' ' -f1,3)
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>
#define APART __attribute__((noinline))

long made, live, seen;
APART void *operator new(std::size_t size) { return made++, live++, std::malloc(size); }
APART void operator delete(void *block) noexcept { live--, std::free(block); }
APART void operator delete(void *block, std::size_t) noexcept { live--, std::free(block); }

APART __attribute__((optnone)) void show(const std::string &text) { seen += text.size() + text[3]; }
APART __attribute__((optnone)) void show(const std::vector<int> &items) { seen += items[2]; }

APART void message(int wanted) {
  std::string text = "a message that is too long for a small string";
  if (wanted)
    show(text);
}

APART void list(int wanted) {
  std::vector<int> items{1, 2, wanted};
  if (wanted)
    show(items);
}

int main(int count, char **) {
  // CHECK: 0 0 0
  // CHECK-NEXT: 147 2 0
  for (int wanted = count - 1; wanted <= count; wanted++) {
    message(wanted), list(wanted);
    std::printf("%ld %ld %ld\n", seen, made, live);
  }
}
