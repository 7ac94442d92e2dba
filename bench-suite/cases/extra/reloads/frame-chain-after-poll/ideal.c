// before.c as an ideal pass would leave it.
struct frame { long *locals; };
struct vm { struct frame *frame; };
void interrupt(struct vm *);

long execute(struct vm *vm, const unsigned char *code) {
  long acc = 0;
  if (!*code) return 0;
  if (*code == 255) interrupt(vm);
  long *locals = vm->frame->locals;
  acc = locals[*code++ & 7];
  for (; *code; code++) {
    if (*code == 255) { interrupt(vm); locals = vm->frame->locals; }
    acc += locals[*code & 7];
  }
  return acc;
}
