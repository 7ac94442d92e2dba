//! The crossing matrix: everything that the plugin moves, against everything that may be in its way.
//!
//! A cell takes one row from each of [`movers`], [`obstacles`], [`places`] and [`shapes`]. No table
//! says which moves are legal. Every cell is a defined program, and must keep its behaviour.

mod cell;
mod movers;
mod obstacles;
mod places;
mod shapes;

use anyhow::{Result, ensure};

use self::cell::Cell;
use crate::compiled;
use crate::compiled::source::{Language, Program};
use crate::tools::Toolchain;

#[derive(Clone, Debug, clap::Args)]
#[group(id = "matrix")]
pub struct Options {
    /// Try only the cells whose name, MOVER/OBSTACLE/PLACE/SHAPE, holds this text; may be repeated
    #[arg(long, value_name = "TEXT")]
    matching: Vec<String>,
    /// Print the names of the cells, and run nothing
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    compiled: compiled::Options,
}

/// Every cell, shuffled so that any stretch is a fair sample. A cell that can be written in both
/// languages gets one of them.
fn all_cells() -> Vec<Program> {
    let (mut cells, mut rng) = (Vec::new(), fastrand::Rng::with_seed(0));
    for mover in movers::MOVERS {
        for obstacle in obstacles::OBSTACLES {
            for place in obstacle.places {
                for (shape, is_wrapped) in
                    shapes::SHAPES.iter().flat_map(|shape| [(shape, false), (shape, true)])
                {
                    let mut versions = Language::ALL.map(|language| Cell {
                        mover,
                        obstacle,
                        place,
                        shape,
                        is_wrapped,
                        language,
                    });
                    rng.shuffle(&mut versions);
                    cells.extend(versions.iter().find(|cell| cell.exists()).map(Cell::program));
                }
            }
        }
    }
    rng.shuffle(&mut cells);
    cells
}

/// The cells whose name holds each of these texts.
pub fn cells(matching: &[String]) -> Result<Vec<Program>> {
    let mut cells = all_cells();
    cells.retain(|cell| matching.iter().all(|text| cell.name.contains(text)));
    ensure!(!cells.is_empty(), "no cell matches {matching:?}; `matrix --list` prints their names");
    Ok(cells)
}

/// Tells whether all was well. A seed is a place in the list of cells, which wraps around.
pub fn run(toolchain: &Toolchain, options: &Options) -> Result<bool> {
    let cells = cells(&options.matching)?;
    if options.list {
        let mut names: Vec<_> = cells.iter().map(|cell| cell.name.as_str()).collect();
        names.sort_unstable();
        println!("{}", names.join("\n"));
        return Ok(true);
    }
    let (total, mut compiled) = (cells.len() as u64, options.compiled.clone());
    compiled.campaign.count = Some(compiled.campaign.count.map_or(total, |count| count.min(total)));
    compiled.is_selection = !options.matching.is_empty();
    compiled::run(toolchain, &compiled, total, |seed| cells[(seed % total) as usize].clone())
}
