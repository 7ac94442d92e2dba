#include <stdio.h>

struct lexer { long pos; const char *text; int line; long errors; short column; };
int skip_comment(struct lexer *);

int peek(struct lexer *l);

int skip_comment(struct lexer *l) { l->line++; l->column = 0; return l->text[++l->pos]; }

int main(void) {
  unsigned long sum = 0;
  struct lexer l = {0, "let total = first + second * third; # a comment that runs to the end", 1, 0, 3};
  for (int i = 0; i < 20000; i++) {
    l.pos = i & 63;
    sum += peek(&l) + l.line;
  }
  printf("%lu\n", sum);
  return 0;
}
