//! Any bytes, as a `.nsys` file.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    numsys_fuzz::check_spec(bytes);
});
