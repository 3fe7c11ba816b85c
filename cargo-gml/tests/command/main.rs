//! Runs the binary on files made for each test.

mod agreement;
mod comments;
mod files;
mod formats;
mod levels;
mod members;
mod nesting;
mod output;
mod places;
mod project;
mod recovery;
mod rules;
mod spins;
mod test_code;
