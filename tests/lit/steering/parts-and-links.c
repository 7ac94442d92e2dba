// An annotation covers the function's OpenMP regions.
// RUN: rm -f log
// RUN: DDE_LOG=log %clang -O2 -fopenmp -c %s -o a.o
// RUN: FileCheck %s --implicit-check-not=annotated < log

// The name of a full link's module, ld-temp.o, is no source file.
// RUN: rm -f log
// RUN: echo 'src:*temp.o' > list
// RUN: clang -O2 -fopenmp -fPIC -flto -c %s -o a.o
// RUN: DDE_IGNORELIST=list DDE_LOG=log clang -O2 -flto -fuse-ld=lld -Wl,--load-pass-plugin=%plugin -shared a.o -o a.so
// RUN: FileCheck %s < log

// CHECK: plain.omp_outlined

void report(int);

__attribute__((annotate("no-dde"))) void annotated(int *p, int n) {
#pragma omp parallel
  for (int i = 0; i < n; i++)
    if (p[i] < 0) report(i);
}

void plain(int *p, int n) {
#pragma omp parallel
  for (int i = 0; i < n; i++)
    if (p[i] < 0) report(-i);
}
