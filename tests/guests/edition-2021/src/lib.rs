//! The source of `guest-edition-2024`, with its lints, compiled as edition 2021.
#![cfg(test)]

#[path = "../../edition-2024/src/lib.rs"]
mod shared;
