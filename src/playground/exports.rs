//! The door between the WebAssembly and `playground/worker.js`. Only numbers pass through it, so a text is passed as
//! its address and length in our memory. Each question gets a new instance, and so nothing need be cleaned up.

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    /// Copies the question to this address.
    fn read_question(start: *mut u8);
    safe fn write_answer(start: *const u8, length: usize);
    safe fn write_panic(start: *const u8, length: usize);
}

#[unsafe(no_mangle)]
extern "C" fn answer(length_of_question: usize) {
    std::panic::set_hook(Box::new(|panic| {
        let message = panic.to_string();
        write_panic(message.as_ptr(), message.len());
    }));
    let mut question = vec![0; length_of_question];
    // SAFETY: the worker has said how many bytes it writes.
    unsafe { read_question(question.as_mut_ptr()) };
    let answer = super::answer(&question).expect("the page asks well-formed questions");
    write_answer(answer.as_ptr(), answer.len());
}
