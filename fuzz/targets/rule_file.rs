#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| whittle::fuzzing::rule_file(data));
