#include "../../driver.h"
struct vm { long acc, pc, steps; };
void run(struct vm *vm, const unsigned *code, long stop);
void trap(struct vm *vm) { events += vm->acc; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  struct vm vm = {0};
  for (unsigned i = 0; i < 4000; i++) sum += (vm.pc = i & 63, run(&vm, data, 200), vm.acc);
  printf("%lu\n", sum + events);
}
