//! Runs the binary on files made for each test.

mod agreement;
mod comments;
mod files;
mod nesting;
mod output;
mod places;
mod project;
mod test_code;
