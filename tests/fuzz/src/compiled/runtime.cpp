// Runs each of `programs` on every input, in a process of its own, and prints "= NAME CHECKSUM" or
// "= NAME failed ...". It is compiled without the plugin, and linked with --wrap for each __wrap_ below.
#include <errno.h>
#include <malloc.h>
#include <new>
#include <pthread.h>
#include <setjmp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define RUNTIME
#include "prelude.h"

enum {
  INTS = 1200,
  // malloc maps a block of this size, so any access after its release is a crash.
  BLOCK_BYTES = 256 << 10,
  CPU_SECONDS = 10,
  POLL_MICROSECONDS = 20,
  FRESH_BYTE = 0xa5,
  FREED_BYTE = 0x5a,
};

int shared[INTS], turn, *lent;
union mixed mixed;
void *kept;
struct landing *landing;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
void *const lock = &mutex;

static uint64_t checksum, seen_by_other;
static jmp_buf stopped;
static_assert(sizeof(jmp_buf) <= sizeof *landing);
static unsigned char *watched;
static size_t watched_bytes;
static bool is_heap_crowded;
// The block that the program was given, or null once it is released.
static void *given;
// An allocation may be left out, so only the balance is the same in every right compilation.
static long live_blocks, live_objects;

static void mix(uint64_t &sum, uint64_t value) {
  sum = (sum ^ value ^ sum >> 29) * 0x9e3779b97f4a7c15 + 1;
}

extern "C" {
void note() noexcept { show(-1); }
void show(unsigned value) noexcept { mix(checksum, value); }
void look(const void *address, size_t bytes) noexcept {
  for (size_t at = 0; at < bytes; at += 4) {
    uint32_t word;
    memcpy(&word, (const char *)address + at, 4);
    show(word);
  }
}
void fill(void *block) noexcept {
  show(block != nullptr);
  if (block)
    memset(block, 1, 4);
}
void show_text(const char *text) noexcept {
  for (note(); text && *text; text++)
    show(*text);
}

void fetch(int *address) noexcept { *address = 0x4321; }
int *pass_on(int *address) noexcept { return address; }
void touch_lent() noexcept {
  show(*lent);
  *lent ^= 0x110;
}
void give_up(int *block) noexcept { free(block); }
void stop_if(int condition) noexcept {
  if (condition)
    longjmp(*(jmp_buf *)landing, 1);
}
void throw_if(int condition) {
  if (condition)
    throw condition;
}
int peek(const int *address) noexcept { return address[0] ^ 9; }
int scramble(int value) noexcept { return value * 2654435761u >> 7; }

void watch(void *address, size_t bytes) noexcept {
  watched = (unsigned char *)memset(address, 0, watched_bytes = bytes);
  disturb();
}
void disturb() noexcept {
  for (size_t at = 0; at < watched_bytes; at++)
    watched[at] += 1 + at % 251;
}
void crowd_heap(int is_crowded) noexcept {
  static int before;
  if ((is_heap_crowded = is_crowded))
    before = errno;
  else
    errno = before;
}

// Each block follows a link to the one before.
void *take(arena *arena, size_t bytes) noexcept {
  void **link = (void **)malloc(2 * sizeof *link + bytes);
  if (!link)
    return nullptr;
  *link = arena->newest;
  arena->newest = link;
  return link + 2;
}
void clear(arena *arena) noexcept {
  while (void **link = (void **)arena->newest) {
    arena->newest = *link;
    free(link);
  }
}

void *__real_malloc(size_t);
void __real_free(void *);
int __real_munmap(void *, size_t);
int __wrap_munmap(void *block, size_t bytes) {
  given = nullptr;
  return __real_munmap(block, bytes);
}
void __wrap_exit(int) { longjmp(stopped, 1); }
void *__wrap_malloc(size_t bytes) {
  if (bytes > BLOCK_BYTES) {
    errno = ENOMEM;
    return nullptr;
  }
  void *block = __real_malloc(bytes);
  live_blocks++;
  if (is_heap_crowded)
    errno = ENOMEM;
  return bytes < BLOCK_BYTES ? memset(block, FRESH_BYTE, bytes) : block;
}
void __wrap_free(void *block) {
  if (!block)
    return;
  if (size_t bytes = malloc_usable_size(block); bytes < BLOCK_BYTES)
    memset(block, FREED_BYTE, bytes);
  if (block == given)
    given = nullptr;
  live_blocks--;
  __real_free(block);
}
void *__wrap_calloc(size_t count, size_t each) {
  void *block = malloc(count * each);
  return block ? memset(block, 0, count * each) : nullptr;
}
void *__wrap_aligned_alloc(size_t alignment, size_t bytes) {
  if (__builtin_popcountl(alignment) != 1)
    return nullptr;
  live_blocks++;
  return memset(memalign(alignment, bytes), FRESH_BYTE, bytes);
}
// It always moves the block, and the programs only shrink with it.
void *__wrap_realloc(void *old, size_t bytes) {
  void *block = memcpy(malloc(bytes), old, bytes);
  free(old);
  return block;
}
char *__wrap_strndup(const char *text, size_t most) {
  size_t length = strnlen(text, most);
  return (char *)memcpy(calloc(length + 1, 1), text, length);
}
char *__wrap_strdup(const char *text) { return strndup(text, strlen(text)); }
}

void *operator new(size_t bytes, const std::nothrow_t &) noexcept {
  void *block = malloc(bytes);
  live_objects += block != nullptr;
  return block;
}
void *operator new(size_t bytes) {
  void *block = operator new(bytes, std::nothrow);
  return block ? block : throw std::bad_alloc();
}
void operator delete(void *block) noexcept {
  live_objects--;
  free(block);
}
void *operator new[](size_t bytes) { return operator new(bytes); }
void operator delete[](void *block) noexcept { operator delete(block); }
void operator delete(void *block, size_t) noexcept { operator delete(block); }
void operator delete[](void *block, size_t) noexcept { operator delete(block); }

// It sleeps between looks, so that it is woken ahead of a program that spins on the same core.
static void *other_thread(void *) {
  prctl(PR_SET_TIMERSLACK, 1);
  for (;; usleep(POLL_MICROSECONDS)) {
    int request = __atomic_load_n(&turn, __ATOMIC_ACQUIRE);
    if (request == IDLE)
      continue;
    if (request == UNDER_LOCK)
      pthread_mutex_lock(&mutex);
    int *const targets[] = {shared, lent};
    for (int *target : targets)
      if (target) {
        mix(seen_by_other, *target);
        *target = *target + 0x100u;
      }
    if (request == UNDER_LOCK)
      pthread_mutex_unlock(&mutex);
    __atomic_store_n(&turn, IDLE, __ATOMIC_RELEASE);
  }
}

static void run_once(const program &program, int a, int b, int c, bool scarce) {
  static const char EVENTS[2][4] = {{0, 1, 1, 0}, {1, 0, 2, 1}};
  static unsigned out[8];
  const size_t huge = PTRDIFF_MAX / 8;
  void *block = program.mapped ? mmap(0, BLOCK_BYTES, PROT_READ | PROT_WRITE,
                                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
                               : malloc(BLOCK_BYTES);
  int *p = lent = (int *)(given = block);
  for (int i = 0; i < INTS; i++) {
    p[i] = i % 8 == 7 ? 0 : 0x41424344 + i * 5 + a + 3 * b + 6 * c;
    shared[i] = p[i] / 3;
  }
  memset(out, 0, sizeof out);
  mixed.whole = 0;
  kept = nullptr;
  landing = (struct landing *)stopped;
  errno = EINTR;

  volatile int returned = 0;
  if (!setjmp(stopped))
    try {
      show(program.run(p, p, a, b, a == 2 ? 3 : 4, EVENTS[b], (float *)p, shared, c, 0,
                       scarce ? huge : 32, huge, out));
      returned = 1;
    } catch (...) {
      note();
    }

  __atomic_load_n(&turn, __ATOMIC_ACQUIRE);
  show(seen_by_other), show(returned), show(kept != nullptr), show(mixed.whole);
  look(out, sizeof out), look(shared, sizeof shared), look(watched, watched_bytes);
  free(kept);
  if (given) {
    look(block, sizeof shared);
    program.mapped ? (void)munmap(block, BLOCK_BYTES) : free(block);
  }
  if (returned)
    show(live_blocks), show(live_objects);
  live_blocks = live_objects = 0;
}

static void run(const program &program) {
  const rlimit time = {CPU_SECONDS, CPU_SECONDS}, core = {0, 0};
  setrlimit(RLIMIT_CPU, &time), setrlimit(RLIMIT_CORE, &core);
  pthread_mutex_lock(&mutex);
  if (pthread_t thread; program.threaded && pthread_create(&thread, 0, other_thread, 0))
    abort();
  for (int b = 0; b < 2; b++) {
    for (int a = 0; a < 3; a++)
      for (int c = 0; c < 2; c++)
        run_once(program, a, b, c, false);
    run_once(program, 1, b, 0, true);
  }
  printf("= %s %016lx\n", program.name, checksum);
}

int main() {
  setvbuf(stdout, nullptr, _IONBF, 0);
  dup2(STDOUT_FILENO, STDERR_FILENO);
  mallopt(M_MMAP_THRESHOLD, BLOCK_BYTES);
  for (const program *program = programs; program->name; program++) {
    pid_t child = fork();
    if (child == 0) {
      run(*program);
      _exit(0);
    }
    int status;
    if (child < 0 || waitpid(child, &status, 0) < 0)
      return 1;
    if (WIFSIGNALED(status))
      printf("\n= %s failed with %s\n", program->name, strsignal(WTERMSIG(status)));
    else if (status)
      printf("\n= %s failed with status %d\n", program->name, WEXITSTATUS(status));
  }
}
