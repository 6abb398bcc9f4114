//! The simulators' list of future events.

/// A binary heap of timed items, earliest first. Unlike the standard one it can remove any entry,
/// which pre-emption needs.
pub struct Calendar<T = ()>(Vec<(f64, T)>);

impl<T: Copy> Calendar<T> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The earliest time; infinite if there is none.
    #[inline]
    pub fn next(&self) -> f64 {
        self.0.first().map_or(f64::INFINITY, |entry| entry.0)
    }

    /// The time of the item at `index`.
    #[inline(always)]
    pub fn time_at(&self, index: usize) -> f64 {
        self.0.get(index).map_or(f64::INFINITY, |entry| entry.0)
    }

    #[inline]
    pub fn push(&mut self, time: f64, item: T) {
        self.0.push((time, item));
        self.rise(self.0.len() - 1, (time, item));
    }

    /// Puts a new entry in place of the earliest one.
    #[inline]
    pub fn replace_next(&mut self, time: f64, item: T) {
        self.replace(0, (time, item));
    }

    /// Takes the earliest item, if it is due by `now`.
    #[inline]
    pub fn pop_due(&mut self, now: f64) -> Option<T> {
        (self.0.first()?.0 <= now).then(|| self.remove(0))
    }

    /// Takes the item at `index`. Index 0 is the earliest; the others are in no useful order.
    #[inline]
    pub fn remove(&mut self, index: usize) -> T {
        let (_, item) = self.0.swap_remove(index);
        if let Some(&moved) = self.0.get(index) {
            self.replace(index, moved);
        }
        item
    }

    /// Sinks the hole to the bottom and lets the entry rise: few comparisons are then unpredictable.
    #[inline]
    fn replace(&mut self, mut hole: usize, entry: (f64, T)) {
        let heap = &mut self.0[..];
        while 2 * hole + 1 < heap.len() {
            let left = 2 * hole + 1;
            let right = (2 * hole + 2).min(heap.len() - 1);
            let child = left + usize::from(heap[right].0 < heap[left].0);
            heap[hole] = heap[child];
            hole = child;
        }
        self.rise(hole, entry);
    }

    #[inline]
    fn rise(&mut self, mut hole: usize, entry: (f64, T)) {
        while hole > 0 && entry.0 < self.0[(hole - 1) / 2].0 {
            self.0[hole] = self.0[(hole - 1) / 2];
            hole = (hole - 1) / 2;
        }
        self.0[hole] = entry;
    }
}

/// A calendar with no items holds the time at which each server that has been used falls free.
impl Calendar {
    /// Gives a customer who arrives `now` the first of so many `servers` to be free, and says when that is.
    #[inline]
    pub fn serve(&mut self, servers: u32, now: f64, service: f64) -> f64 {
        if self.next() > now && self.len() < servers as usize {
            self.push(now + service, ());
            return now;
        }
        let start = now.max(self.next());
        self.replace_next(start + service, ());
        start
    }

    /// Gives a call one of so many `lines`, if one is free `now`.
    #[inline]
    pub fn take_line(&mut self, lines: u32, now: f64, length: f64) -> bool {
        let is_free = self.next() <= now || self.len() < lines as usize;
        if is_free {
            self.serve(lines, now, length);
        }
        is_free
    }
}
