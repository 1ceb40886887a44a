#![no_main]
libfuzzer_sys::fuzz_target!(|text: &str| trendlens::fuzzing::deck(text));
