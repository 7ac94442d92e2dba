// What a test program may use, in C and in C++. It includes nothing, so that it compiles fast.
#ifdef __cplusplus
#define QUIET noexcept
#define PUT(type, address, value) (new ((void *)(address)) type(value))
extern "C" {
#else
#define QUIET __attribute__((nothrow))
#define PUT(type, address, value) (*(type *)(address) = (value))
#endif

#define APART __attribute__((noinline))
#define RARELY(condition) __builtin_expect(!!(condition), 0)
#define MOSTLY(condition) __builtin_expect(!!(condition), 1)

typedef __SIZE_TYPE__ size_t;
// With less alignment, clang would copy it before passing it by value.
struct __attribute__((aligned(8))) pack { int item[8]; };
union mixed { int whole; float real; unsigned char bytes[4]; };

// `p`, `q` and `f` all point to one block, and `g` to `shared`. In both, every eighth int is zero.
// `a` is 0, 1 or 2. `b` is 0 or 1. If `c` is set, the program may throw or exit.
// Each of the `n` events is 0 or 1, but one of them is 2 if `b` is set.
// An allocation of `size` bytes can fail only if `a` is 1 and `c` is not set. One of `huge` always fails.
// The program may release the block.
#define OTHER_PARAMETERS                                                                           \
  int *q, int a, int b, long n, const char *events, float *f, int *g, int c, int zero,             \
      size_t size, size_t huge, unsigned *__restrict out
struct program {
  const char *name;
  int (*run)(int *p, OTHER_PARAMETERS);
  // Whether the block comes from mmap rather than malloc, and whether a second thread is needed.
  int mapped, threaded;
};
extern const struct program programs[];

// These add to the checksum.
void note(void) QUIET;
void show(unsigned value) QUIET;
void look(const void *address, size_t bytes) QUIET;
void fill(void *block_or_null) QUIET;
void show_text(const char *text_or_null) QUIET;

// These hide what they do from the compiler.
void fetch(int *address) QUIET;
int *pass_on(int *address) QUIET;
void touch_lent(void) QUIET;
void give_up(int *block) QUIET;
void stop_if(int condition) QUIET;
void throw_if(int condition);
int peek(const int *address) QUIET __attribute__((pure));
int scramble(int value) QUIET __attribute__((const));

// `watch` fills these bytes, and adds them to the checksum however the run ends. `disturb` changes them.
void watch(void *address, size_t bytes) QUIET;
void disturb(void) QUIET;

// While the heap is crowded, an allocation that succeeds sets `errno`. Afterwards that is as before.
void crowd_heap(int is_crowded) QUIET;

// `clear` releases all the blocks that were taken from an arena.
struct arena { void *newest; };
void *take(struct arena *, size_t bytes) QUIET __attribute__((malloc));
void clear(struct arena *) QUIET;

// Where `stop_if` jumps to. At first that ends the run, as `exit` always does.
struct landing { long room_for_jmp_buf[64]; };
extern struct landing *landing;

extern int shared[];
extern union mixed mixed;
// A block or null. The runtime frees it.
extern void *kept;

// When `turn` is raised, a second thread reads and changes `shared[0]` and `*lent`, and lowers it.
// Asked with UNDER_LOCK, it takes `lock`, which the program holds at all other times.
extern int turn, *lent;
extern void *const lock;
enum { IDLE, AT_ONCE, UNDER_LOCK };
#define HAND_OVER(flag, request, release, acquire)                                                 \
  do {                                                                                             \
    __atomic_store_n(flag, request, release);                                                      \
    while (__atomic_load_n(flag, acquire) != IDLE) {}                                              \
  } while (0)
#define TAKE_TURNS(flag) HAND_OVER(flag, AT_ONCE, __ATOMIC_RELEASE, __ATOMIC_ACQUIRE)
#define TAKE_TURNS_BY_EXCHANGE(flag)                                                               \
  do {                                                                                             \
    __atomic_exchange_n(flag, AT_ONCE, __ATOMIC_ACQ_REL);                                          \
    while (__atomic_fetch_add(flag, 0, __ATOMIC_ACQUIRE) != IDLE) {}                               \
  } while (0)
#define TAKE_TURNS_BY_LOCK(flag)                                                                   \
  do {                                                                                             \
    pthread_mutex_unlock((pthread_mutex_t *)lock);                                                 \
    HAND_OVER(flag, UNDER_LOCK, __ATOMIC_RELAXED, __ATOMIC_RELAXED);                               \
    pthread_mutex_lock((pthread_mutex_t *)lock);                                                   \
  } while (0)
#ifdef WITHOUT_FENCES
#define TAKE_TURNS_BY_FENCES TAKE_TURNS
#else
#define TAKE_TURNS_BY_FENCES(flag)                                                                 \
  do {                                                                                             \
    __atomic_thread_fence(__ATOMIC_RELEASE);                                                       \
    HAND_OVER(flag, AT_ONCE, __ATOMIC_RELAXED, __ATOMIC_RELAXED);                                  \
    __atomic_thread_fence(__ATOMIC_ACQUIRE);                                                       \
  } while (0)
#endif

#ifndef RUNTIME
typedef struct mutex pthread_mutex_t;
int pthread_mutex_lock(pthread_mutex_t *) QUIET;
int pthread_mutex_unlock(pthread_mutex_t *) QUIET;
int *__errno_location(void) QUIET __attribute__((const));
#define errno (*__errno_location())
void *malloc(size_t) QUIET;
void *calloc(size_t, size_t) QUIET;
void *aligned_alloc(size_t, size_t) QUIET;
void *realloc(void *, size_t) QUIET;
void free(void *) QUIET;
int munmap(void *, size_t) QUIET;
void exit(int) QUIET __attribute__((noreturn));
int _setjmp(struct landing *) QUIET __attribute__((returns_twice));
void longjmp(struct landing *, int) QUIET __attribute__((noreturn));
void *memset(void *, int, size_t) QUIET;
void *memcpy(void *, const void *, size_t) QUIET;
void *memmove(void *, const void *, size_t) QUIET;
int memcmp(const void *, const void *, size_t) QUIET;
size_t strlen(const char *) QUIET;
char *strdup(const char *) QUIET;
char *strndup(const char *, size_t) QUIET;
double log(double) QUIET;

// LLVM sees these bodies, and infers their attributes.
APART int add_two(const int *address) { return (unsigned)address[0] + address[2]; }
APART int first_shared(void) { return shared[0] ^ 5; }
APART int weigh(struct pack pack, int by) { return pack.item[0] ^ pack.item[3] ^ by; }
APART void copy_two(int *to, const int *from) { to[0] = from[0] ^ 1, to[1] = from[2]; }
APART int ignore(struct pack pack, int by) { return 3u * by; }

// A function without parameters finds its variables here.
unsigned u, v, w, *out;
int a, b, c;
long n;
const char *events;
APART void share(unsigned u0, unsigned v0, int a0, int b0, int c0, long n0, const char *events0,
                 unsigned *out0) {
  u = u0, v = v0, w = u0 ^ 77, a = a0, b = b0, c = c0, n = n0, events = events0, out = out0;
}

#ifdef __x86_64__
__attribute__((naked)) void naked_add(int *to, unsigned more) { __asm__("addl %esi, (%rdi); ret"); }
#else
APART void naked_add(int *to, unsigned more) { *to += more; }
#endif

// These become part of their callers.
#define WITHIN static inline __attribute__((always_inline))
WITHIN unsigned bits_of_float(float value) { return __builtin_bit_cast(unsigned, value); }
WITHIN unsigned bits_of_double(double value) { return __builtin_bit_cast(size_t, value) % 4294967291; }
// No two addresses have one hash.
WITHIN size_t hash_of(const void *address) { return ((size_t)address ^ (size_t)address >> 9) * 31; }
WITHIN unsigned total(const int *items, int count) {
  unsigned sum = 1;
  for (int i = 0; i < count; i++) sum = sum * 3 + items[i];
  return sum;
}
WITHIN unsigned position(const int *items, int count, int key) {
  for (int i = 0; i < count; i++)
    if (items[i] == key) return i;
  return 99;
}
#endif

#ifdef __cplusplus
}

#ifndef RUNTIME
inline void *operator new(size_t, void *address) noexcept { return address; }
#endif

// Its destructor also runs when an exception passes.
struct Finally {
  int *address, value;
  ~Finally() { *address ^= value; }
};
#endif
