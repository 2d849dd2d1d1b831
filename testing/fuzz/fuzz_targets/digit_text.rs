//! Any text, as what stands between the brackets of digit text. The first byte picks the system.

#![no_main]

libfuzzer_sys::fuzz_target!(init: numsys_fuzz::compile_subjects(), |bytes: &[u8]| {
    if let Some((subject, text)) = numsys_fuzz::subject_and_text(bytes) {
        subject.check_digit_text(&format!("[{text}]"));
    }
});
