//! For what, and with which flags, a file is built.

use fastrand::Rng;

use crate::grammar::Table;

/// What becomes of the subject.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Product {
    Program,
    /// A shared library that is bound lazily.
    Library,
    /// Code for another machine, which is only read.
    Assembly,
}

/// What a family of targets adds to the tables of units, and to the flags.
struct Family {
    tables: &'static [Table],
    flags: &'static [&'static str],
}

#[derive(Clone)]
pub struct Setup {
    pub product: Product,
    /// The flags that say what the code is for.
    pub target: &'static str,
    /// Any of these can be left out.
    pub flags: Vec<&'static str>,
    pub is_cpp: bool,
    pub tables: &'static [Table],
}

#[rustfmt::skip]
const FLAGS: &[&str] = &[
    "-O3", "-O1", "-g", "-ffunction-sections", "-fno-omit-frame-pointer", "-fno-optimize-sibling-calls",
    "-fstack-protector-strong", "-fstack-protector-all", "-finstrument-functions", "-finstrument-functions-after-inlining",
    "-fno-plt", "-fno-builtin", "-fno-math-errno", "-fexceptions", "-fno-asynchronous-unwind-tables",
    "-fno-semantic-interposition", "-fsemantic-interposition", "-ftrivial-auto-var-init=zero", "-ffp-model=strict",
];

#[rustfmt::skip]
const X86: Family = Family {
    tables: &[
        ("conventions", &["ms_abi", "preserve_most", "preserve_all", "regcall", "swiftcall", "preserve_none"]),
        ("peculiar", &[
            "target(\"popcnt\")", "force_align_arg_pointer", "zero_call_used_regs(\"used-gpr\")",
            "function_return(\"keep\")", "speculative_load_hardening", "target(\"tune=znver3\")",
        ]),
    ],
    flags: &[
        "-mno-sse2", "-mno-sse2", "-mno-sse2", "-fcf-protection", "-mcmodel=large", "-mcmodel=medium", "-mno-red-zone", "-mstackrealign",
        "-mretpoline", "-fstack-clash-protection", "-fpatchable-function-entry=4", "-fzero-call-used-regs=used", "-pg",
        "-fbasic-block-sections=all",
    ],
};

#[rustfmt::skip]
const AARCH64: Family = Family {
    tables: &[
        ("conventions", &["preserve_most", "preserve_all", "aarch64_vector_pcs", "swiftcall"]),
        ("peculiar", &["target(\"branch-protection=standard\")", "target(\"+crc\")", "zero_call_used_regs(\"used-gpr\")"]),
    ],
    flags: &["-mbranch-protection=standard", "-ffixed-x9", "-ffixed-x18", "-moutline", "-mstrict-align", "-pg"],
};

const OTHER: Family =
    Family { tables: &[("conventions", &["cdecl"]), ("peculiar", &["noinline"])], flags: &[] };

/// With these a library needs all its functions, even those that nobody calls.
const BIND_AT_LOAD: [&str; 2] = ["-fno-plt", "-mcmodel=large"];

const NATIVE: &Family = if cfg!(target_arch = "x86_64") { &X86 } else { &OTHER };

const RUNNING: &[(Product, &str)] = &[
    (Product::Program, "-fPIE"),
    (Product::Program, "-fPIE"),
    (Product::Program, "-fno-pic"),
    (Product::Program, "-fPIC"),
    (Product::Program, "-fPIE -fsanitize=dataflow"),
    (Product::Library, "-fPIC"),
    (Product::Library, "-fPIC"),
    (Product::Library, "-fPIE"),
];

const FOREIGN: &[(&Family, &str)] = &[
    (&X86, "--target=x86_64-linux-gnu -fPIE"),
    (&X86, "--target=x86_64-linux-gnu -fPIE -mx32"),
    (&X86, "--target=x86_64-linux-gnux32 -fPIC"),
    (&X86, "--target=x86_64-linux-gnu -fsplit-stack"),
    (&X86, "--target=x86_64-linux-android -fPIE"),
    (&X86, "--target=x86_64-unknown-freebsd -fPIE"),
    (&OTHER, "--target=x86_64-linux-gnu -fPIE -m32"),
    (&OTHER, "--target=x86_64-linux-gnu -fno-pic -mcmodel=kernel -mno-red-zone"),
    (&OTHER, "--target=x86_64-apple-macos"),
    (&OTHER, "--target=x86_64-windows-msvc"),
    (&OTHER, "--target=x86_64-windows-gnu"),
    (&OTHER, "--target=i686-windows-msvc"),
    (&AARCH64, "--target=aarch64-linux-gnu -fPIC"),
    (&AARCH64, "--target=aarch64-linux-gnu -march=armv9-a+sme"),
    (&AARCH64, "--target=aarch64-linux-gnu -march=armv9-a+sme"),
    (&AARCH64, "--target=aarch64-linux-gnu -ffixed-x18 -fsanitize=shadow-call-stack"),
    (&AARCH64, "--target=arm64-apple-macos"),
    (&OTHER, "--target=aarch64-none-elf -march=armv8-a+nofp -mabi=aapcs-soft"),
    (&OTHER, "--target=arm64e-apple-ios"),
    (&OTHER, "--target=arm64_32-apple-watchos"),
    (&OTHER, "--target=aarch64-windows-msvc"),
    (&OTHER, "--target=armv7-linux-gnueabihf"),
    (&OTHER, "--target=thumbv6m-none-eabi"),
    (&OTHER, "--target=riscv64-linux-gnu -march=rv64gcv"),
    (&OTHER, "--target=riscv32-none-elf"),
    (&OTHER, "--target=powerpc64le-linux-gnu"),
    (&OTHER, "--target=s390x-linux-gnu"),
    (&OTHER, "--target=wasm32-unknown-emscripten -mtail-call"),
];

fn pick<T: Copy>(rng: &mut Rng, rows: &[T]) -> T {
    rows[rng.u32(..rows.len() as u32) as usize]
}

impl Setup {
    pub fn new(rng: &mut Rng) -> Self {
        let (family, (product, target)) = if rng.bool() {
            (NATIVE, pick(rng, RUNNING))
        } else {
            let (family, target) = pick(rng, FOREIGN);
            (family, (Product::Assembly, target))
        };
        let all = [FLAGS, family.flags].concat();
        let mut flags: Vec<_> = (0..rng.u32(..=3)).map(|_| pick(rng, &all)).collect();
        // It runs after the plugin, on the functions that the plugin has added too.
        flags.extend((rng.u32(..3) == 0).then_some("-Xclang -fmerge-functions"));
        Self { product, target, flags, is_cpp: rng.bool(), tables: family.tables }
    }

    /// The arguments of each run of clang on `subject.c`, with whether it gets the plugin.
    pub fn steps(&self) -> Vec<(bool, String)> {
        let Self { product, target, .. } = *self;
        let language = if self.is_cpp { "c++" } else { "c" };
        let compile = format!("-O2 {target} {} -x{language} subject.c", self.flags.join(" "));
        if product == Product::Assembly {
            return vec![(true, format!("{compile} -S -o subject.s"))];
        }
        let mut steps = vec![(true, format!("{compile} -c -o subject.o"))];
        let mut objects = "subject.o";
        if self.is_cpp {
            steps.push((true, format!("{compile} -DSECOND -c -o second.o")));
            objects = "second.o subject.o";
        }
        let link = "-fuse-ld=lld -Wl,--threads=1,-z,lazy";
        let inputs = if product == Product::Library {
            steps.push((false, format!("{link} -shared {objects} -o subject.so")));
            let is_eager = self.flags.iter().any(|flag| BIND_AT_LOAD.contains(flag));
            format!(
                "./subject.so -Wl,--allow-shlib-undefined {}",
                if is_eager { "-Wl,--no-as-needed -lm" } else { "" }
            )
        } else {
            format!("{objects} -lm {}", if target == "-fno-pic" { "-no-pie" } else { "" })
        };
        steps.push((false, format!("{link} {target} driver.o {inputs} -o program")));
        steps
    }

    /// The arguments that make `driver.o`, if anything is run.
    pub fn driver(&self) -> Option<String> {
        // Code for a program takes its own functions to be final, even in a library.
        let is_final = self.product == Product::Library && self.target == "-fPIE";
        let replaces = if is_final { "" } else { "-DREPLACES" };
        let arguments = format!("-O1 {} -DDRIVER {replaces} -c subject.c -o driver.o", self.target);
        (self.product != Product::Assembly).then_some(arguments)
    }
}
