// Mostly the last element is removed, and is copied onto itself first.
struct Job { long id, args[15]; };

long remove_job(Job *jobs, long count, long at) {
  jobs[at] = jobs[count - 1];
  return count - 1;
}
