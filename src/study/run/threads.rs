//! A crew of threads. They start with the first chore, and end when the crew is dropped.

use std::cell::{Cell, OnceCell};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};

use super::chore::{Helper, Order, Outcome};
use super::farm::Crew;

pub struct Threads {
    size: usize,
    channels: OnceCell<Channels>,
    sent: Cell<u32>,
    answered: Cell<u32>,
}

struct Channels {
    orders: Sender<(u32, Order)>,
    outcomes: Receiver<(u32, Outcome)>,
}

fn help(orders: &Mutex<Receiver<(u32, Order)>>, outcomes: &Sender<(u32, Outcome)>) -> Option<()> {
    let helper = Helper::default();
    loop {
        let (ticket, order) = orders.lock().ok()?.recv().ok()?;
        outcomes.send((ticket, helper.perform(order)?)).ok()?;
    }
}

impl Threads {
    pub fn new(size: usize) -> Self {
        Self { size, channels: OnceCell::new(), sent: Cell::new(0), answered: Cell::new(0) }
    }

    fn start(&self) -> Channels {
        let (orders, queue) = mpsc::channel();
        let (answers, outcomes) = mpsc::channel();
        let queue = Arc::new(Mutex::new(queue));
        for _ in 0..self.size {
            let queue = queue.clone();
            let answers = answers.clone();
            // If the system refuses a thread, the study does its chores.
            let _ = std::thread::Builder::new().spawn(move || help(&queue, &answers));
        }
        Channels { orders, outcomes }
    }
}

impl Crew for Threads {
    fn size(&self) -> usize {
        self.size
    }

    fn load(&self) -> usize {
        (self.sent.get() - self.answered.get()) as usize
    }

    fn send(&self, order: Order) -> u32 {
        let ticket = self.sent.replace(self.sent.get() + 1);
        let _ = self.channels.get_or_init(|| self.start()).orders.send((ticket, order));
        ticket
    }

    fn receive(&self) -> Option<(u32, Outcome)> {
        self.channels.get()?.outcomes.try_recv().ok().inspect(|_| self.answered.set(self.answered.get() + 1))
    }
}
