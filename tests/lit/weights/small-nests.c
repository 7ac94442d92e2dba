// A small nest of loops without calls keeps LLVM's odds.
// RUN: %clang -O2 -c %s -Rpass=dde-weights -fno-caret-diagnostics 2>&1 | FileCheck %s --implicit-check-not=remark:

void report_error(const int *);

const int *tight(const int *at) {
  while (*at >= 0)
    at++;
  return at;
}

void calling(const int *at) {
  // CHECK: [[@LINE+1]]:{{.*}} remark: guessed
  while (*at >= 0)
    report_error(at++);
}
