// The guard of a static is tested only until it is found set. Any other atomic flag is read in each round.
// RUN: DDE_PASSES='dde<dde-nest>' DDE_LOG=log %clang --target=x86_64-linux-gnu -O2 -c %s
// RUN: test "$(awk -F'\t' '$4 ~ /parted/ { print $2 }' log | sort -u | xargs)" = 'with_static'
int start() noexcept;

extern "C" void with_static(int *__restrict out, long n) {
  for (long i = 0; i < n; i++) {
    static const int step = start();
    out[i] += step;
  }
}

extern "C" void with_own_flag(int *__restrict out, long n, char *flag) {
  for (long i = 0; i < n; i++) {
    if (!__atomic_load_n(flag, __ATOMIC_ACQUIRE))
      start();
    out[i] += 3;
  }
}

extern "C" int __cxa_guard_acquire(long long *) noexcept;

extern "C" void with_own_guard(int *__restrict out, long n, long long *guard) {
  for (long i = 0; i < n; i++) {
    if (!__atomic_load_n((char *)guard, __ATOMIC_ACQUIRE))
      __cxa_guard_acquire(guard);
    *guard = out[i];
  }
}
