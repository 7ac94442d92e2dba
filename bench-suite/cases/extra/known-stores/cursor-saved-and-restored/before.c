// The cursor is restored even where nothing has moved it.
struct lexer { long pos; const char *text; int line; long errors; short column; };
int skip_comment(struct lexer *);

int peek(struct lexer *l) {
  long pos = l->pos; int line = l->line; short column = l->column;
  int c = l->text[l->pos];
  if (c == '#') c = skip_comment(l);
  l->pos = pos; l->line = line; l->column = column;
  return c;
}
