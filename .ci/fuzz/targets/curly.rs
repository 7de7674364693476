#![no_main]

libfuzzer_sys::fuzz_target!(|text: &[u8]| bigstep_fuzz::exercise(text, bigstep::Notation::Curly));
