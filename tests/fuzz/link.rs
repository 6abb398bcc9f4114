//! Any text is refused with a reason, or gives a request that survives its own link.
#![no_main]

use headroom::study::Request;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Request::parse(text) {
        Ok(request) => {
            let again = Request::parse(&request.link().to_string()).expect("its own link");
            assert_eq!((again.values, again.view), (request.values, request.view));
        }
        Err(refusal) => assert!(!refusal.to_string().is_empty()),
    }
});
