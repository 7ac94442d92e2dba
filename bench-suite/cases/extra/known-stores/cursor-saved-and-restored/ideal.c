// before.c as an ideal pass would leave it.
struct lexer { long pos; const char *text; int line; long errors; short column; };
int skip_comment(struct lexer *);

int peek(struct lexer *l) {
  int c = l->text[l->pos];
  if (c != '#') return c;
  long pos = l->pos; int line = l->line; short column = l->column;
  c = skip_comment(l);
  l->pos = pos; l->line = line; l->column = column;
  return c;
}
