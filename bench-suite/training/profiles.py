"""Builds a benchmark program as one IR module after -O2, and a copy that carries its profile."""

import json
import os
import shlex
import subprocess
import tomllib
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

PROGRAMS = Path(__file__).resolve().parents[1] / "programs"


def run(*command: str | Path, cwd: Path | None = None) -> str:
    """Gives the command's standard output."""
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout


@dataclass(frozen=True)
class Program:
    name: str
    manifest: dict[str, Any]

    @property
    def here(self) -> Path:
        return PROGRAMS / self.name

    def words(self, key: str) -> list[str]:
        value = self.manifest.get(key, [])
        words = shlex.split(value) if isinstance(value, str) else value
        return [word.replace("{here}", str(self.here)) for word in words]


def programs(of_set: str) -> list[Program]:
    manifests = sorted(PROGRAMS.glob("*/program.toml"))
    found = (Program(path.parent.name, tomllib.loads(path.read_text())) for path in manifests)
    return [program for program in found if program.manifest.get(of_set)]


def fetch(program: Program, bench: Path, scratch: Path) -> dict[str, str]:
    """Has dde-bench download the sources and make the training input, and gives their paths.

    It has no command for that, so it profiles an empty program whose training run prints them.
    """
    manifest = program.manifest
    places = ["{root}", "{input}"] if "input" in manifest else ["{root}"]
    answer, source = scratch / "places", scratch / "empty.c"
    source.write_text("int main(void) { return 0; }\n")
    train = f"{{binary}} && printf '%s\\n' {' '.join(places)} > {shlex.quote(str(answer))}"
    lines = [
        "version = 1",
        f"crate = {json.dumps(manifest['crate'])}",
        f"root = {json.dumps(manifest.get('root', '.'))}",
        f"sources = [{json.dumps(str(source))}]",
        f'run = {{ small = "{{binary}}", train = {json.dumps(train)} }}',
    ]
    if "input" in manifest:
        sizes = manifest["input"] | {"small": 1}
        lines += ["[input]", *(f"{key} = {json.dumps(value)}" for key, value in sizes.items())]
    stub = scratch / "stub.toml"
    stub.write_text("\n".join(lines))
    run(bench, "compare", "O2", "O2+pgo", "-p", stub, "-m", "size", "--cache", scratch / "cache")
    return dict(zip(places, answer.read_text().splitlines(), strict=True))


def compile_clike(program: Program, root: Path, scratch: Path) -> list[str]:
    """Leaves bitcode in `scratch`, and gives the flags for the link."""
    patterns = (os.path.relpath(root / word, root) for word in program.words("sources"))
    files = dict.fromkeys(file for pattern in patterns for file in sorted(root.glob(pattern)))
    for index, file in enumerate(files):
        if not any(fnmatch(file.name, pattern) for pattern in program.words("exclude")):
            flags = [*program.words("flags"), f"-iquote{PROGRAMS}", "-w", "-O2", "-emit-llvm", "-c"]
            source = os.path.relpath(file, root)
            run("clang-22", *flags, source, "-o", scratch / f"{index:04}.bc", cwd=root)
    return program.words("libs")


def compile_rust(program: Program, root: Path, scratch: Path) -> list[str]:
    """Likewise. The standard library is linked as it ships, without counters."""
    rustc = ["rustc", "-Copt-level=2", "-Ccodegen-units=1", "-Cprefer-dynamic", "--cap-lints=allow"]
    rustc += [f"--out-dir={scratch}", f"-L{scratch}"]
    for library in program.manifest["rust-libraries"]:
        flags = [f"--crate-name={library['name']}", f"--edition={library['edition']}"]
        flags += [f'--cfg=feature="{feature}"' for feature in library.get("features", [])]
        run(*rustc, *flags, "--crate-type=rlib", "--emit=llvm-bc,link", library["source"], cwd=root)
        rustc.append(f"--extern={library['name']}")
    run(*rustc, "--edition=2021", "--emit=llvm-bc", *program.words("sources"), cwd=root)
    folder = Path(run("rustc", "--print=target-libdir").strip())
    return [*map(str, folder.glob("libstd-*.so")), f"-Wl,-rpath,{folder}"]


def modules(program: Program, bench: Path, work: Path) -> tuple[Path, Path]:
    """The module without its profile and with it. Both are kept in `work`."""
    plain, profiled = work / f"{program.name}.bc", work / f"{program.name}.profiled.bc"
    if profiled.exists():
        return plain, profiled
    print(f"Profiling {program.name}", flush=True)
    with TemporaryDirectory(dir=work) as folder:
        scratch = Path(folder)
        places = fetch(program, bench, scratch)
        build = compile_rust if "rust-libraries" in program.manifest else compile_clike
        libraries = build(program, Path(places["{root}"]), scratch)
        run("llvm-link-22", *sorted(scratch.glob("*.bc")), "-o", plain)

        opt = ["opt-22", "-disable-verify", "-disable-vp", "-pgo-instr-select=false", str(plain)]
        counting, binary = scratch / "counting.bc", scratch / "program"
        run(*opt, "-passes=pgo-instr-gen,instrprof", "-o", counting)
        # The counters are in place, so the quickest code generator will do.
        run("clang-22", "-w", "-O0", "-c", counting, "-o", scratch / "program.o")
        run("clang++-22", "-fprofile-generate", scratch / "program.o", *libraries, "-o", binary)

        line = program.manifest["run"]
        line = line if isinstance(line, str) else line["train"]
        for name, path in (places | {"{binary}": str(binary), "{here}": str(program.here)}).items():
            line = line.replace(name, shlex.quote(path))
        raw, profile = scratch / "raw", scratch / "profile"
        run("env", f"LLVM_PROFILE_FILE={raw}", "sh", "-c", f"{line} > /dev/null", cwd=scratch)
        run("llvm-profdata-22", "merge", raw, "-o", profile)
        run(*opt, "-passes=pgo-instr-use", f"-pgo-test-profile-file={profile}", "-o", counting)
        counting.rename(profiled)
    return plain, profiled
