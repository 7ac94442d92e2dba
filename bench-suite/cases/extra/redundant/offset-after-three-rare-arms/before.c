// An offset is computed in the common arm and again after a join with three rare ones.
void pause_now(void), resume_now(int), stop_now(long);
extern long cursor;
long locate(long row, long column, long stride, int event) {
  switch (event) {
  case 3: pause_now(); break;
  case 7: resume_now(event); break;
  case 9: stop_now(row); break;
  default: cursor = (row * stride + column) / 12 ^ row; break;
  }
  return ((row * stride + column) / 12 ^ row) + 1;
}
