// before.cpp as an ideal pass would leave it.
struct Job { long id, args[15]; };

long remove_job(Job *jobs, long count, long at) {
  if (at != count - 1) jobs[at] = jobs[count - 1];
  return count - 1;
}
