//! Reuse of a costly result across the points of a sweep or a search.

use std::cell::RefCell;
use std::rc::Rc;

/// The latest result of a pure function, with its argument.
pub struct Memo<K, V>(RefCell<Option<(K, Rc<V>)>>);

impl<K: PartialEq, V> Memo<K, V> {
    pub const fn new() -> Self {
        Self(RefCell::new(None))
    }

    pub fn get(&self, key: K, compute: impl FnOnce() -> V) -> Rc<V> {
        let mut latest = self.0.borrow_mut();
        latest.take_if(|(known, _)| *known != key);
        latest
            .get_or_insert_with(|| (key, Rc::new(compute())))
            .1
            .clone()
    }
}
