// The machine's registers go through memory for each operation, because one operation calls out.
struct vm { long acc, pc, steps; };
void trap(struct vm *);
void run(struct vm *vm, const unsigned *code, long stop) {
  while (vm->pc < stop) {
    unsigned op = code[vm->pc++];
    vm->steps++;
    switch (op & 63) {
    case 0: trap(vm); break;
    case 1 ... 20: vm->acc += op; break;
    case 21 ... 40: vm->acc ^= op >> 3; break;
    default: vm->acc >>= 1; break;
    }
  }
}
