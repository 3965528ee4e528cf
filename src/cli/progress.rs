//! The progress bar. It is drawn on standard error if that is a terminal, once the command has run for a second.

use std::io::IsTerminal;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::{Builder, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A quicker command shows nothing.
const DELAY: Duration = Duration::from_secs(1);
const BETWEEN_FRAMES: Duration = Duration::from_millis(100);
/// The length of a full bar.
const STEPS: u64 = 1000;
const WITH_FRACTION: &str = "{spinner} {elapsed:>3} [{bar:30}] {percent:>3} % {wide_msg}";
const WITHOUT_FRACTION: &str = "{spinner} {elapsed:>3} {wide_msg}";

/// The progress of one command. Dropping it wipes the bar.
pub(super) struct Progress {
    bar: ProgressBar,
    /// The thread that draws, which ends when the sender is dropped.
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn start() -> Self {
        let bar = ProgressBar::hidden();
        show_fraction(&bar, None);
        let painter = std::io::stderr().is_terminal().then(|| start_painter(bar.clone())).flatten();
        Self { bar, painter }
    }

    /// Names the work that begins, which is number `index` of `count`, from 0. No fraction of it is known yet.
    pub fn begin(&self, name: &str, index: usize, count: usize) {
        let name = name.replace(char::is_control, " ");
        self.bar.set_message(if count > 1 { format!("{} of {count}: {name}", index + 1) } else { name });
        show_fraction(&self.bar, None);
    }

    /// Takes the fraction done of the calculation at hand. When that is complete, the spinner is back.
    pub fn reporter(&self) -> impl FnMut(f64) + Send + use<> {
        let bar = self.bar.clone();
        move |fraction| show_fraction(&bar, Some(fraction).filter(|&fraction| fraction < 1.0))
    }

    /// Runs `job` with the bar off the screen, so that it can print or wait for typing.
    pub fn aside<T>(&self, job: impl FnOnce() -> T) -> T {
        self.bar.suspend(job)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((running, thread)) = self.painter.take() {
            drop(running);
            // A painter that has failed leaves nothing to do.
            let _ = thread.join();
        }
        self.bar.finish_and_clear();
    }
}

/// A thread of its own keeps the spinner turning through work that reports nothing.
fn start_painter(bar: ProgressBar) -> Option<(Sender<()>, JoinHandle<()>)> {
    let (running, stopped) = channel();
    let paint = move || {
        let still_runs_after = |time| stopped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
        if still_runs_after(DELAY) {
            bar.set_draw_target(ProgressDrawTarget::stderr());
            bar.tick();
            while still_runs_after(BETWEEN_FRAMES) {
                bar.tick();
            }
        }
    };
    Some((running, Builder::new().spawn(paint).ok()?))
}

/// A bar has a length, and a spinner has none.
fn show_fraction(bar: &ProgressBar, fraction: Option<f64>) {
    match fraction {
        Some(fraction) => {
            bar.set_position((fraction * STEPS as f64) as u64);
            if bar.length().is_none() {
                bar.set_length(STEPS);
                bar.set_style(style(WITH_FRACTION));
            }
        }
        None => {
            bar.set_style(style(WITHOUT_FRACTION));
            bar.unset_length();
        }
    }
}

fn style(template: &str) -> ProgressStyle {
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner());
    style.tick_chars("|/-\\ ").progress_chars("=> ")
}
