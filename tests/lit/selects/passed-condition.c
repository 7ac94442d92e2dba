// A test keeps its mark when it is passed to a callee that branches on it, but not to one that makes a mask of it.
// RUN: DDE_PASSES='dde<guess>' DDE_LOG=log %clang --target=x86_64-linux-gnu -O2 -c %s
// RUN: test "$(awk -F'\t' '$3 == "dde-selects" { print $2 }' log)" = branched
struct scope { struct scope *parent; int depth; };
__attribute__((pure)) struct scope *innermost(int);

static inline int by_branch(_Bool is_nested, int depth) { return is_nested ? depth * 4 : 0; }
static inline int by_mask(_Bool is_nested, int depth) { return -(int)is_nested & depth * 4; }

int branched(int thread, int flags) { return by_branch(flags == 3, innermost(thread)->parent->parent->depth); }
int masked(int thread, int flags) { return by_mask(flags == 3, innermost(thread)->parent->parent->depth); }
