# shellcheck shell=bash
# Lays out a home and a project in the current folder, and writes `enter`, which moves a shell into them.

"$ROOT/scripts/install" --prefix home/.local --plugin "$PLUGIN"
cp -r "$ROOT/tests/tests/docs/sample" project
ln -s "$ROOT"/{scripts,tests,tools} project
cat >enter <<'END'
export CARGO_HOME=${CARGO_HOME:-~/.cargo} RUSTUP_HOME=${RUSTUP_HOME:-~/.rustup} HOME=$PWD/home
export PATH=$HOME/.local/bin:$PATH
unset XDG_CACHE_HOME CCACHE_DIR
cd project
parses() { "$@" --help >/dev/null; }
END

cd project || exit
clang -O2 -S -emit-llvm app.c -o in.ll
echo 1000 >data.txt
cargo init --quiet --vcs none --name app
autoconf
