// A mistake in DDE_PASSES gets one line that names it, and leaves no output file.
//
// RUN: check() { FileCheck %s --implicit-check-not={{.}} --check-prefix=$1; }
// RUN: fails() { DDE_PASSES=$2 not %clang -O2 -c %s 2>&1 | check $1; test -z "$(ls)"; }
//
// RUN: fails NAME 'dde,nonesuch'
// NAME: dde: error: DDE_PASSES: unknown function pass 'nonesuch'{{.*}}; the plugin's passes are dde, {{.+}}
//
// RUN: fails MODULE globaldce
// MODULE: dde: error: DDE_PASSES: unknown function pass 'globaldce'{{.*}}
//
// RUN: fails OPTION 'dde<nonesuch>'
// RUN: fails OPTION 'function(dde-panic<nonesuch>)'
// OPTION: dde: error: `nonesuch` is not an option of dde{{.*}}; it takes {{.+}}
//
// RUN: fails LLVMS 'gvn<nonesuch>'
// LLVMS: dde: error: DDE_PASSES: {{.*}}'nonesuch'{{.*}}
//
// RUN: for text in 'dde<limit=1' 'dde>' 'function(dde' 'dde)'; do fails BRACKET "$text"; done
// BRACKET: dde: error: DDE_PASSES: `{{.+}}` has a bracket without its partner; {{.+}}
//
// RUN: for text in 'dde sink' 'dde;sink' '<>' '()' ')(' 'dde<>x' $'dde\nsink' $'\xff'; do fails ANY "$text"; done
// ANY: dde: error: {{.+}}
//
// RUN: fails EMPTY ' , '
// EMPTY: dde: error: DDE_PASSES: ` , ` has no pass in it

int answer(void) { return 42; }
