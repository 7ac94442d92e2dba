// A flag that loads the library, but not as a pass plugin, gets one line that names the right flag.
//
// RUN: check() { FileCheck %s --implicit-check-not={{.}}; }
// RUN: clang -O2 -fplugin=%plugin -c %s 2>&1 | check
// RUN: clang -O2 -fno-integrated-cc1 -fplugin=%plugin -c %s 2>&1 | check
// RUN: clang -O2 -Xclang -load -Xclang %plugin -c %s 2>&1 | check
// RUN: opt -load=%plugin -O2 -disable-output /dev/null 2>&1 | check
// CHECK: {{^}}dde: warning: the plugin did nothing, {{.*}} -fpass-plugin= in place of -fplugin={{.*}}
//
// RUN: for step in -c -E; do %clang -O2 -fplugin=%plugin $step %s -o out 2>&1 | count 0; done

int answer(void) { return 42; }
