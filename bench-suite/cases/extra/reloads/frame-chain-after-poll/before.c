// The chain to the locals is walked again after each join with the rare interrupt.
struct frame { long *locals; };
struct vm { struct frame *frame; };
void interrupt(struct vm *);

long execute(struct vm *vm, const unsigned char *code) {
  long acc = 0;
  for (; *code; code++) {
    if (*code == 255) interrupt(vm);
    acc += vm->frame->locals[*code & 7];
  }
  return acc;
}
