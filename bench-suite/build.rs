//! Rebuilds the tool when a file of the embedded suite changes, appears or goes.

fn main() {
    for folder in ["cases", "kernels", "programs", "sources", "spec"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
