//! Twenty bodies that gml and async-stream both accept. Ten copies are checked as one crate.

use std::collections::{BTreeMap, VecDeque};
use std::num::ParseIntError;

use futures_core::Stream;
use generator::{stream, try_stream};

pub struct Page {
    rows: Vec<String>,
    next: Option<u32>,
}

async fn fetch(page: u32) -> Result<Page, String> {
    Ok(Page { rows: vec![page.to_string()], next: page.checked_sub(1) })
}

async fn receive(queue: &mut VecDeque<u32>) -> Option<u32> {
    queue.pop_front()
}

async fn sleep(_millis: u64) {}

pub fn once() -> impl Stream<Item = u8> {
    stream! { yield 1; }
}

pub fn greeting(name: String) -> impl Stream<Item = String> {
    stream! {
        yield "hello".to_owned();
        yield format!("dear {name}");
        yield "goodbye".to_owned();
    }
}

pub fn range(end: u32) -> impl Stream<Item = u32> {
    stream! { for n in 0..end { yield n; } }
}

pub fn fibonacci() -> impl Stream<Item = u64> {
    stream! {
        let (mut a, mut b) = (0, 1);
        loop {
            yield a;
            (a, b) = (b, a + b);
        }
    }
}

pub fn collatz(mut n: u64) -> impl Stream<Item = u64> {
    stream! {
        while n != 1 {
            yield n;
            n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 };
        }
    }
}

pub fn grid(rows: usize, columns: usize) -> impl Stream<Item = (usize, usize)> {
    stream! {
        for row in 0..rows {
            for column in 0..columns {
                yield (row, column);
            }
        }
    }
}

pub fn long_words(words: Vec<String>) -> impl Stream<Item = String> {
    stream! {
        for word in words {
            if word.len() < 4 {
                continue;
            }
            yield word.to_uppercase();
        }
    }
}

pub fn heartbeat(period: u64) -> impl Stream<Item = u64> {
    stream! {
        let mut beats = 0;
        loop {
            sleep(period).await;
            beats += 1;
            yield beats;
        }
    }
}

pub fn drain(mut queue: VecDeque<u32>) -> impl Stream<Item = u32> {
    stream! {
        while let Some(message) = receive(&mut queue).await {
            yield message;
        }
    }
}

pub fn doubled(input: impl Stream<Item = u32>) -> impl Stream<Item = u32> {
    stream! { for await n in input { yield n * 2; } }
}

pub fn distinct<T: Clone + PartialEq>(input: impl Stream<Item = T>) -> impl Stream<Item = T> {
    stream! {
        let mut last = None;
        for await item in input {
            if last.as_ref() != Some(&item) {
                last = Some(item.clone());
                yield item;
            }
        }
    }
}

pub fn batches<T>(input: impl Stream<Item = T>, size: usize) -> impl Stream<Item = Vec<T>> {
    stream! {
        let mut batch = Vec::with_capacity(size);
        for await item in input {
            batch.push(item);
            if batch.len() == size {
                yield std::mem::take(&mut batch);
            }
        }
        if !batch.is_empty() {
            yield batch;
        }
    }
}

pub fn fizz_buzz() -> impl Stream<Item = String> {
    stream! {
        for n in 1_u64.. {
            match (n % 3, n % 5) {
                (0, 0) => { yield "FizzBuzz".to_owned(); }
                (0, _) => { yield "Fizz".to_owned(); }
                (_, 0) => { yield "Buzz".to_owned(); }
                _ => { yield n.to_string(); }
            }
        }
    }
}

pub fn breadth_first(edges: BTreeMap<u32, Vec<u32>>, root: u32) -> impl Stream<Item = u32> {
    stream! {
        let mut queue = VecDeque::from([root]);
        while let Some(node) = queue.pop_front() {
            yield node;
            queue.extend(edges.get(&node).into_iter().flatten().copied());
        }
    }
}

pub fn until_zero(rows: Vec<Vec<i32>>) -> impl Stream<Item = i32> {
    stream! {
        'rows: for row in &rows {
            for &cell in row {
                if cell == 0 {
                    break 'rows;
                } else if cell < 0 {
                    continue 'rows;
                }
                yield cell;
            }
        }
    }
}

pub fn run_lengths(bytes: &[u8]) -> impl Stream<Item = (u8, usize)> {
    stream! {
        let mut rest = bytes;
        loop {
            let Some(&first) = rest.first() else { return };
            let length = rest.iter().take_while(|&&byte| byte == first).count();
            yield (first, length);
            rest = &rest[length..];
        }
    }
}

pub fn numbers(text: &str) -> impl Stream<Item = Result<u32, ParseIntError>> {
    try_stream! {
        for word in text.split(' ') {
            let number = word.trim().parse::<u32>()?;
            yield number;
        }
    }
}

pub fn pages(mut cursor: u32) -> impl Stream<Item = Result<Vec<String>, String>> {
    try_stream! {
        loop {
            let page = fetch(cursor).await?;
            yield page.rows;
            match page.next {
                Some(next) => cursor = next,
                None => break,
            }
        }
    }
}

pub fn rows(ids: impl Stream<Item = u32>) -> impl Stream<Item = Result<String, String>> {
    try_stream! {
        for await id in ids {
            for row in fetch(id).await?.rows {
                yield row;
            }
        }
    }
}

pub fn attempts(page: u32) -> impl Stream<Item = Result<usize, String>> {
    stream! {
        for attempt in 0..5 {
            match fetch(page).await {
                Ok(page) => {
                    yield Ok(page.rows.len());
                    return;
                }
                Err(error) => {
                    yield Err(format!("attempt {attempt}: {error}"));
                    sleep(100 << attempt).await;
                }
            }
        }
    }
}
