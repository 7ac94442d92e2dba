// before.c as an ideal pass would leave it.
void syntax_error(long line, long column);
int expect(const char *source, long at, char wanted) {
  if (source[at] != wanted) return 1;
  long line = 1, column = 0;
  for (long i = 0; i < at; i++)
    if (source[i] == ' ') line++, column = 0;
    else column++;
  syntax_error(line, column);
  return 0;
}
