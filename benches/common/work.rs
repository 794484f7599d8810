/// Work whose answers have been checked, with the number of candidates that one run prices.
pub struct Work {
    pub candidates: u64,
    pub run: Run,
}

pub type Run = Box<dyn FnMut()>;
