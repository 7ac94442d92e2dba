typedef unsigned long word;
enum { LENGTH = 8 };

#define PARAMETERS                                                                                 \
  const word *secret, word flag, word x, word y, word n, word mixed, const word *known,            \
      const short *events, const unsigned *secret_halves
struct shape {
  const char *name;
  word (*run)(PARAMETERS);
};

// The linker gathers the shapes in one section.
#define SHAPE(name)                                                                                \
  word name(PARAMETERS);                                                                           \
  __attribute__((used, section("shapes"))) const struct shape name##_row = {#name, name};          \
  word name(PARAMETERS)

void note(void);
__attribute__((const)) word pure(word);
extern word sum[2], count;
extern unsigned char bytes[LENGTH];
