//! For each package, finds the newest release that meets each requirement.

use semver::{Version, VersionReq};

fn main() -> std::io::Result<()> {
    let text = std::fs::read_to_string(std::env::args().nth(1).expect("usage: semver FILE"))?;
    let lines: Vec<_> = text.lines().filter_map(|line| line.split_once(' ')).collect();
    let mut sum = 0usize;
    for package in lines.chunks(40) {
        let mut releases: Vec<_> = package.iter().flat_map(|line| Version::parse(line.0)).collect();
        releases.sort();
        releases.dedup();
        for (_, requirement) in package {
            let answer = match VersionReq::parse(requirement) {
                Ok(wanted) => match releases.iter().rfind(|release| wanted.matches(release)) {
                    Some(release) => release.to_string(),
                    None => format!("nothing matches {wanted}"),
                },
                Err(error) => error.to_string(),
            };
            sum = sum.wrapping_mul(31).wrapping_add(answer.len());
        }
    }
    println!("{sum:016x}");
    Ok(())
}
