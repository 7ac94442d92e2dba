//! The campaign on `llvm-stress` functions, which are full of odd types and vectors. They cannot
//! be run, so it looks only for crashes, hangs and verifier errors.

use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::Result;

use crate::campaign::{Campaign, commented};
use crate::culprit::reduce_crash;
use crate::tools::{Toolchain, output};

const QUICK_COUNT: u64 = 100;
const BATCH_SIZE: u64 = 50;
/// The sizes that functions take turns with, in instructions.
const SIZES: [u32; 4] = [20, 60, 150, 400];
const SECONDS: u64 = 60;

/// Tells whether all was well.
pub fn run(toolchain: &Toolchain, campaign: &Campaign) -> Result<bool> {
    let variants = toolchain.variants(&campaign.passes)?;
    let (tried, failures) = (AtomicU64::new(0), AtomicU64::new(0));
    campaign.run(QUICK_COUNT, BATCH_SIZE, |seeds| {
        let functions: Vec<String> =
            seeds.clone().map(|seed| function(toolchain, seed)).collect::<Result<_>>()?;
        let module = functions.concat();
        tried.fetch_add(functions.len() as u64, Ordering::Relaxed);
        let mut clean = true;
        for pipeline in variants.iter().map(|variant| &variant.pipeline) {
            let Err(complaint) = toolchain.transform(pipeline, &module, SECONDS)? else { continue };
            let fails = |function: &str| {
                matches!(toolchain.transform(pipeline, function, SECONDS), Ok(Err(_)))
            };
            let alone = seeds.clone().zip(&functions).find(|(_, function)| fails(function));
            let (seed, text) = alone.unwrap_or((seeds.start, &module));
            let reduced =
                if campaign.no_reduce { None } else { reduce_crash(toolchain, pipeline, text)? };
            let text = reduced.unwrap_or_else(|| commented(";", &complaint) + text);
            let path = campaign.save(&format!("stress {pipeline}"), seed, "ll", &text)?;
            println!("{pipeline} on llvm-stress function {seed}: {complaint}\n{}", path.display());
            failures.fetch_add(1, Ordering::Relaxed);
            clean = false;
        }
        Ok(clean)
    })?;
    let (tried, failures) = (tried.into_inner(), failures.into_inner());
    println!("{tried} llvm-stress functions, {} pipelines, {failures} failures", variants.len());
    Ok(failures == 0)
}

fn function(toolchain: &Toolchain, seed: u64) -> Result<String> {
    let size = SIZES[seed as usize % SIZES.len()];
    let arguments = [format!("-seed={}", seed as u32), format!("-size={size}")];
    let module = output(toolchain.tool("llvm-stress", SECONDS).args(arguments), "")?;
    Ok(module[module.find("define").unwrap_or(0)..].to_owned())
}
