//! The rows of a paginated API as one stream.
//!
//! A page may be empty, so the `yield` does not guard the loop. Waiting for the page does.

use std::io;
use std::pin::pin;

use futures::{Stream, TryStreamExt};
use gml::prelude::*;

struct Page {
    rows: Vec<&'static str>,
    next: Option<usize>,
}

fn rows(
    fetch: impl AsyncFn(usize) -> io::Result<Page>,
) -> impl Stream<Item = io::Result<&'static str>> {
    gml::try_stream! {
        let mut next = Some(0);
        while let Some(cursor) = next {
            let page = guard wait(fetch(cursor))?;
            for row in page.rows {
                yield row;
            }
            next = page.next;
        }
    }
}

/// Stands for a server that filters after it has paged, and so can send an empty page.
async fn fetch_fruit(cursor: usize) -> io::Result<Page> {
    const STOCK: [(&str, u32); 5] =
        [("apple", 3), ("fig", 8), ("kiwi", 0), ("lime", 0), ("pear", 1)];
    let mut pages = STOCK.chunks(2).skip(cursor);
    let page = pages.next().ok_or(io::ErrorKind::NotFound)?;
    let rows = page.iter().filter(|(_, count)| *count > 0).map(|(name, _)| *name).collect();
    Ok(Page { rows, next: pages.next().map(|_| cursor + 1) })
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> io::Result<()> {
    let mut fruit = pin!(rows(fetch_fruit));
    while let Some(name) = fruit.try_next().await? {
        println!("{name}");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use futures::StreamExt;

    use super::*;

    #[tokio::test]
    async fn an_empty_page_does_not_end_the_rows() {
        assert!(fetch_fruit(1).await.unwrap().rows.is_empty());
        let fruit: Vec<_> = rows(fetch_fruit).try_collect().await.unwrap();
        assert_eq!(fruit, ["apple", "fig", "pear"]);
    }

    #[tokio::test]
    async fn a_failed_fetch_is_the_last_item() {
        let broken = rows(async |cursor| fetch_fruit(cursor * 9).await);
        let items: Vec<_> = broken.map_err(|error| error.kind()).collect().await;
        assert_eq!(items, [Ok("apple"), Ok("fig"), Err(io::ErrorKind::NotFound)]);
    }
}
