//! The elapsed time of long work, and the items that `pmap` has finished, on the standard error if that is a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::algebra::control::Tally;

/// Shorter work shows nothing.
const PATIENCE: Duration = Duration::from_secs(2);
const TICK: Duration = Duration::from_millis(200);
const ERASE_LINE: &str = "\r\x1b[K";

#[derive(Default)]
struct Status {
    /// When the running work began.
    started: Option<Instant>,
    /// Whether the status line is on the screen.
    shown: bool,
    /// Whether the output stands in the middle of a line, which the status line would overwrite.
    mid_line: bool,
}

impl Status {
    fn erase(&mut self) {
        if std::mem::take(&mut self.shown) {
            let _ = write!(io::stderr(), "{ERASE_LINE}");
        }
    }

    fn draw(&mut self) {
        let elapsed = self.started.map_or(Duration::ZERO, |started| started.elapsed());
        if elapsed >= PATIENCE && !self.mid_line {
            self.shown = true;
            let items = Tally::read().map(|(done, total)| format!("{done} of {total} items; ")).unwrap_or_default();
            let _ = write!(io::stderr(), "{ERASE_LINE}{items}{} elapsed; Ctrl-C stops ", clock(elapsed));
        }
    }
}

/// `7 s`, `2 min 07 s` or `1 h 05 min`.
pub(super) fn clock(time: Duration) -> String {
    match time.as_secs() {
        seconds @ ..60 => format!("{seconds} s"),
        seconds @ ..3600 => format!("{} min {:02} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {:02} min", seconds / 3600, seconds / 60 % 60),
    }
}

/// The status line, which a thread of its own keeps up to date. Without a terminal it does nothing.
#[derive(Clone)]
pub(super) struct Progress(Option<Arc<Mutex<Status>>>);

impl Progress {
    /// It shows nothing on a terminal that is `plain`, without escape codes.
    pub fn start(plain: bool) -> Progress {
        if plain || !io::stderr().is_terminal() {
            return Progress(None);
        }
        let progress = Progress(Some(Arc::default()));
        let ticker = progress.clone();
        let tick = move || {
            loop {
                let before = cpu_time::ProcessTime::try_now();
                std::thread::sleep(TICK);
                // While a script waits for the keyboard or for another program, the line is theirs.
                let busy = before.and_then(|before| before.try_elapsed()).is_ok_and(|used| used > TICK / 50);
                if let Some(mut status) = ticker.status().filter(|_| busy || Tally::read().is_some()) {
                    status.draw();
                }
            }
        };
        std::thread::Builder::new().spawn(tick).map_or(Progress(None), |_| progress)
    }

    fn status(&self) -> Option<MutexGuard<'_, Status>> {
        self.0.as_ref().map(|status| status.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Runs `work` under the status line. The time comes back if it was long enough to be shown.
    pub fn timed<T>(&self, work: impl FnOnce() -> T) -> (T, Option<Duration>) {
        if let Some(mut status) = self.status() {
            status.started = Some(Instant::now());
        }
        let result = work();
        let elapsed = self.status().and_then(|mut status| {
            status.erase();
            status.started.take().map(|started| started.elapsed())
        });
        (result, elapsed.filter(|&elapsed| elapsed >= PATIENCE))
    }

    /// Waits for the user in the midst of work, whose time then counts anew.
    pub fn paused<T>(&self, wait: impl FnOnce() -> T) -> T {
        let started = self.status().and_then(|mut status| {
            status.erase();
            status.started.take()
        });
        let result = wait();
        if let Some(mut status) = self.status() {
            status.started = started.map(|_| Instant::now());
        }
        result
    }

    /// Ends a line that the output left open, since the prompt would overwrite it.
    pub fn finish_line(&self) {
        if self.status().is_some_and(|mut status| std::mem::take(&mut status.mid_line)) {
            let _ = writeln!(io::stderr());
        }
    }

    /// A writer that clears the status line before it writes.
    pub fn around(&self, inner: impl Write + 'static) -> Box<dyn Write> {
        Box::new(Sharing { progress: self.clone(), inner })
    }
}

struct Sharing<W> {
    progress: Progress,
    inner: W,
}

impl<W: Write> Write for Sharing<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(mut status) = self.progress.status() else { return self.inner.write(bytes) };
        status.erase();
        let written = self.inner.write(bytes)?;
        status.mid_line = bytes[..written].last().map_or(status.mid_line, |&last| last != b'\n');
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
