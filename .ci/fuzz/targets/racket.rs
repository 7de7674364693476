#![no_main]

/// The first byte chooses the language.
const HEADERS: [&str; 4] = ["#lang plait\n", "#lang plai-typed\n", "#lang plai\n", "#lang plait #:untyped\n"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((&choice, text)) = bytes.split_first() {
        let header = HEADERS[usize::from(choice) % HEADERS.len()];
        bigstep_fuzz::exercise_racket(&[header.as_bytes(), text].concat());
    }
});
