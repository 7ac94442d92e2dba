/* lp_solve seeds its perturbations from the clock. This replaces the C library's srand, so
   that rand keeps its default seed. */
#include <stdlib.h>

void srand(unsigned seed) { (void)seed; }
