#include <stdio.h>

struct Job { long id, args[15]; };

long remove_job(Job *jobs, long count, long at);

int main() {
  unsigned long sum = 0;
  Job jobs[8] = {};
  for (int i = 0; i < 20000; i++) {
    jobs[7].id = i;
    sum += remove_job(jobs, 8, i % 64 ? 7 : 2) + jobs[2].id;
  }
  printf("%lu\n", sum);
  return 0;
}
