//! Vectors: the traits that every kernel is written over, the four backends, and the choice of a
//! backend and a width. All of the crate's `unsafe` is written here, that of `symbol!` too.
#![allow(unsafe_code)]

#[macro_use]
mod declare;
#[macro_use]
mod symbol;
#[macro_use]
mod vector;
#[macro_use]
mod config;

mod aligned;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod backend;
mod doubled;
mod gather;
mod masks;
mod pair;
mod pair_shape;
mod portable;
mod scalar;
mod scatter;
mod strip;

pub use aligned::{Aligned, CacheLine};
pub use backend::{Backend, Enter, Isa};
pub use config::{Config, Width};
pub use doubled::{broadcast, double, double_lanes, undouble};
pub use gather::{LaneRows, whole_tiles};
pub use masks::{each_lane, first_lanes, lane_bit, lane_numbers, lanes_from, where_less};
pub use pair::{TileBits, TilePair, TileRows, Times};
pub use pair_shape::{MOST_TILES, PairKernel, PairShape};
pub use scalar::I64 as OneLane;
pub use scatter::scatter_rows;
pub use strip::{Column, LanePositions, SamePosition, Staggered, Strip};
pub use symbol::Symbol;
pub use vector::{
    Element, Int, Kernel, Lanes, MAX_LANES, MAX_TILE, Tile, Vector, inlined, transpose,
};
