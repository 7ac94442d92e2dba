#include <stdio.h>

struct frame { long *locals; };
struct vm { struct frame *frame; };
void interrupt(struct vm *);

long execute(struct vm *vm, const unsigned char *code);

void interrupt(struct vm *vm) { vm->frame->locals[1]++; }

int main(void) {
  unsigned long sum = 0;
  long locals[8] = {1, 2, 3, 4};
  struct frame f = {locals};
  struct vm vm = {&f};
  unsigned char code[] = "abcdefghijklmnopqrstuvwxyzabcdef";
  for (int i = 0; i < 20000; i++) {
    code[4] = 128 | i;
    sum += execute(&vm, code);
  }
  printf("%lu\n", sum);
  return 0;
}
