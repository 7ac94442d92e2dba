// Remarks say what moved where, or what stopped it, by source line.
// RUN: DDE_PASSES=ddpde %clang -O2 -Rpass=dde -Rpass-missed=dde -c %s -o %t.o 2>&1 | FileCheck %s
// RUN: DDE_PASSES=ddpde %clang -O2 -fsave-optimization-record -c %s -o %t.o
// RUN: FileCheck %s --check-prefix=RECORD < %t.opt.yaml
// RECORD: Pass: dde-ddpde
// RECORD-NEXT: Name: Sunk

void report(int *);
void unknown(void);

void sinks(int code, int failed) {
  // CHECK: remarks.c:[[#@LINE+1]]:{{[0-9]+}}: remark: sank store to line [[#@LINE+3]]
  int local = code;
  if (failed)
    report(&local);
}

void blocked(int *from, int first, int second) {
  // CHECK: remarks.c:[[#@LINE+1]]:{{[0-9]+}}: remark: load is blocked by call to {{[a-z]+}} at line
  int value = *from;
  if (first)
    unknown();
  else
    report(0);
  if (second)
    report((int *)(long)value);
}
