#include "../../driver.h"
long locate(long row, long column, long stride, int event);
long cursor;
void pause_now(void) { events++; }
void resume_now(int e) { events++; }
void stop_now(long r) { events++; }

int main(void) {
  unsigned long sum = 0;
  fill_data();
  for (unsigned i = 0; i < 4000; i++) sum += locate(i, 5, 80, i & 127);
  printf("%lu\n", sum + events);
}
