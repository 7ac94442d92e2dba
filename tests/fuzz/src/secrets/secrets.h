// What a generated function can use. No macro here branches on an operand.
typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned u32;
typedef unsigned long long u64;

#define MASK(T, bit) ((T)-(T)(bit))
#define SELECT(T, mask, a, b) ((T)(((T)(a) & (T)(mask)) | ((T)(b) & ~(T)(mask))))
#define BLEND(T, mask, a, b) ((T)((T)(b) ^ (((T)(a) ^ (T)(b)) & (T)(mask))))
#define LEAST(T, a, b) BLEND(T, MASK(T, (T)(a) < (T)(b)), a, b)
#define MOST(T, a, b) SELECT(T, MASK(T, (T)(a) > (T)(b)), a, b)
#define TOP(T, a) ((T)(a) >> (8 * sizeof(T) - 1))
#define IS_SET(T, a) TOP(T, (T)(a) | -(T)(a))
#define REDUCE(T, a, by) ((T)((T)(a) - (by) + ((by) & MASK(T, (T)(a) < (by)))))
#define SWAP(T, mask, a, b) do { T t = (a ^ b) & (T)(mask); a ^= t; b ^= t; } while (0)
#define MIX(x, n) x = (x ^ x >> (n) % 7 + 1) * table[n];
#define MIX_2(x, n) MIX(x, n) MIX(x, n + 1)
#define MIX_6(x, n) MIX_2(x, n) MIX_2(x, n + 2) MIX_2(x, n + 4)

struct input {
  // Secret.
  u64 s0, s1;
  _Bool bit;
  void *key, *out;
  // Public. `debug` is always 0.
  u64 p0, p1;
  long n;
  int mode, debug;
  void *row, *table;
};

// Secret.
extern u64 state[4];

// A public number.
u64 get(void);
// Shows a secret. After some calls it does not return.
void put(u64);
void trace(void);
