// before.c as an ideal pass would leave it.
struct vm { long acc, pc, steps; };
void trap(struct vm *);
void run(struct vm *vm, const unsigned *code, long stop) {
  struct vm *home = vm, local = *vm;
  vm = &local;
  while (vm->pc < stop) {
    unsigned op = code[vm->pc++];
    vm->steps++;
    switch (op & 63) {
    case 0: *home = local, trap(home), local = *home; break;
    case 1 ... 20: vm->acc += op; break;
    case 21 ... 40: vm->acc ^= op >> 3; break;
    default: vm->acc >>= 1; break;
    }
  }
  *home = local;
}
