context:
  version: "0.9.0"

package:
  name: llvm-dde
  version: ${{ version }}

source:
  path: ../../..

build:
  string: llvm${{ llvm }}_h${{ hash }}_0
  script:
    - export LLVM_CONFIG="$PREFIX/bin/llvm-config"
    - scripts/install --prefix "$PREFIX"

requirements:
  build:
    - ${{ compiler("cxx") }}
    - ${{ stdlib("c") }}
    - rust >=1.88
  host:
    - llvmdev ${{ llvm }}.*
  run:
    - clang ${{ llvm }}.*
    - clangxx ${{ llvm }}.*
    - lld ${{ llvm }}.*

tests:
  - script:
      - echo 'int main(void) { return 0; }' > main.c
      - DDE_SUMMARY=1 dde-clang -O2 -flto main.c -o main 2> said
      - grep 'ld-temp.o' said
      - ./main
      - dde-bench --version

about:
  summary: An LLVM pass plugin that removes the work that -O2 leaves behind
  license: Apache-2.0 WITH LLVM-exception
  license_file: LICENSE
