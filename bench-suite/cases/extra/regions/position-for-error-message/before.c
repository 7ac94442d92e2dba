// The line number is counted for a message that is seldom shown.
void syntax_error(long line, long column);
int expect(const char *source, long at, char wanted) {
  long line = 1, column = 0;
  for (long i = 0; i < at; i++)
    if (source[i] == ' ') line++, column = 0;
    else column++;
  if (source[at] != wanted) return 1;
  syntax_error(line, column);
  return 0;
}
