// What a generated unit can use. With DRIVER defined, also the program that runs the units.
typedef unsigned long word;
typedef __SIZE_TYPE__ size_t;

struct box {
  word count, limit, items[32];
  double scale;
  char text[16];
  void (*next)(void);
};

#ifdef __cplusplus
#define SHARED inline
extern "C" {
#else
#define SHARED static
#endif

size_t strlen(const char *);
int memcmp(const void *, const void *, size_t);
long double cosl(long double);

void grow(struct box *);
void note(word);
void fill(word *, word count);
void saw_return_address(void *);
void saw_frame(void *top, void *local);
void saw_stack(void *bottom, void *local);

#ifdef __cplusplus
}
#endif

#ifdef __APPLE__
#define SECTION(name) __attribute__((section("__TEXT," #name)))
#else
#define SECTION(name) __attribute__((section(#name)))
#endif

#if __has_builtin(__builtin_stack_address) && (defined __x86_64__ || defined __aarch64__)
#define STACK_ADDRESS __builtin_stack_address()
#else
#define STACK_ADDRESS 0
#endif

// OF_MODE has its meaning only in a function that is IN_MODE.
#if defined __ARM_FEATURE_SME
#include <arm_sve.h>
#define IN_MODE __arm_locally_streaming
#define OF_MODE(x) (x + svcntb())
#elif defined __x86_64__
#define IN_MODE __attribute__((target("crc32")))
#define OF_MODE(x) (x + __builtin_ia32_crc32si(1, x))
#else
#define IN_MODE
#define OF_MODE(x) x
#endif

#define MIX(n) x = (x ^ x >> ((n) % 7 + 1)) * box->items[n];
#define MIX_3(n) MIX(n) MIX(n + 1) MIX(n + 2)
#define MIX_9(n) MIX_3(n) MIX_3(n + 3) MIX_3(n + 6)

// Further parameters, as in MORE_3(PARAMETER).
#define MORE_0(X)
#define MORE_1(X) X(c)
#define MORE_3(X) X(c) X(d) X(e)
#define MORE_4(X) MORE_3(X) X(f)
#define MORE_7(X) MORE_4(X) X(g) X(h) X(k)
#define PARAMETER(name) , word name
#define ARGUMENT(name) , name
#define TERM(name) +name
#define NUMBER(name) , (word)#name[0]

#ifdef DRIVER
int printf(const char *, ...), fflush(void *), fork(void), wait(int *);
void _exit(int);

#if __has_feature(dataflow_sanitizer)
#include <sanitizer/dfsan_interface.h>
#else
#define dfsan_set_label(label, address, size)
#define dfsan_get_label(value) 0
#endif

enum { ROUNDS = 12, HOPS = 16 };

// The section of the functions that call the units.
extern char __start_tries[], __stop_tries[];
static word checksum, labels, entries, callers, hops;
static char *first_depth;
static int stack_grew, local_strayed;

static void show(word *sum, word value) { *sum = (*sum ^ value ^ *sum >> 29) * 0x9e3779b97f4a7c15 + 1; }

void grow(struct box *box) { box->limit += 2; }
void note(word value) { show(&checksum, value); }
void __cyg_profile_func_enter(void *function, void *site) { entries++; }
void __cyg_profile_func_exit(void *function, void *site) { entries++; }
void saw_frame(void *top, void *local) { local_strayed |= (word)local > (word)top; }
void saw_stack(void *bottom, void *local) { local_strayed |= (word)local < (word)bottom; }

void saw_return_address(void *address) {
  show(&callers, (word)address - (word)__start_tries < (word)(__stop_tries - __start_tries));
}

void fill(word *words, word count) {
  while (count--)
    words[count] = count + 3;
}

// Whether a chain of tail calls goes on. It takes fast and slow paths by turns.
__attribute__((noinline)) static int hop(struct box *box) {
  char *depth = __builtin_frame_address(0);
  if (!hops)
    first_depth = depth;
  stack_grew |= first_depth - depth > 8 * HOPS / 4;
  box->count = hops % 4, box->limit = hops % 2 ? box->count : 9;
  return ++hops < HOPS;
}

// Each line is a fact. What is printed without the plugin must be printed with it.
static void run(int unit, word (*try)(struct box *, word, word), int starts_section) {
  if (fork()) {
    wait(0);
    return;
  }
  for (word round = 0; round < ROUNDS; round++) {
    struct box box = {round % 4, round % 3, {0}, 1.5, "some text"};
    word a = round * round * 1237, b = round % 5;
    fill(box.items, 32);
    hops = 0;
    dfsan_set_label(1, &a, sizeof a);
    dfsan_set_label(2, &b, sizeof b);
    dfsan_set_label(4, &box.limit, sizeof box.limit);
    word result = try(&box, a, b);
    show(&labels, dfsan_get_label(result));
    note(result), note(box.count), note(box.limit);
    for (int i = 0; i < 32; i++)
      note(box.items[i]);
  }
  printf("unit %d computes %lx\nunit %d has the labels %lx\n", unit, checksum, unit, labels);
  printf("unit %d is traced %lu times\nunit %d sees the callers %lx\n", unit, entries, unit, callers);
  if (!stack_grew)
    printf("unit %d runs in bounded stack\n", unit);
  if (!local_strayed)
    printf("unit %d has its locals within its frame\n", unit);
  if (starts_section)
    printf("unit %d starts its section\n", unit);
  fflush(0);
  _exit(0);
}
#endif
