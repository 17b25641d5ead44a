#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| asir::fuzzing::openxm(bytes));
