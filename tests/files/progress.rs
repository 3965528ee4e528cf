//! The progress bar, on a pseudo-terminal and in a pipe.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

use crate::support::*;

/// Takes minutes, and is stopped once it has been seen.
const LONG: &str = "simulate fcc-tracer --steps 1e10";
/// The control sequence that wipes a line.
const WIPE: &str = "\x1b[2K";

/// Stops its process when dropped.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

fn start(arguments: &str, out: impl Into<Stdio>, err: impl Into<Stdio>) -> Running {
    let mut command = Command::new(env!("CARGO_BIN_EXE_latticewalk"));
    command.args(arguments.split(' ')).env("TERM", "xterm").env("RAYON_NUM_THREADS", "1");
    Running(command.stdin(Stdio::piped()).stdout(out).stderr(err).spawn().unwrap())
}

/// A terminal, and what has been read from its screen.
struct Terminal {
    screen: File,
    seen: Vec<u8>,
}

impl Terminal {
    /// With the program writing to it.
    fn running(arguments: &str) -> (Self, Running) {
        let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
        let name = ptsname(&screen, Vec::new()).unwrap().into_string().unwrap();
        let device = || File::options().write(true).open(&name).unwrap();
        (Self { screen: screen.into(), seen: Vec::new() }, start(arguments, device(), device()))
    }

    /// Everything so far, once it holds `words`.
    fn wait_for(&mut self, words: &str) -> String {
        loop {
            let text = String::from_utf8_lossy(&self.seen).into_owned();
            if text.contains(words) {
                return text;
            }
            let mut bytes = [0; 4096];
            let count = self.screen.read(&mut bytes).unwrap_or(0);
            assert!(count > 0, "the program ended without {words:?}:\n{text}");
            self.seen.extend(&bytes[..count]);
        }
    }
}

/// The piped run starts first, so it is past its first second too when the other's spinner has turned.
#[test]
fn a_long_command_has_a_bar_on_a_terminal_and_none_in_a_pipe() {
    let mut piped = start(LONG, Stdio::piped(), Stdio::piped());
    let (mut terminal, _running) = Terminal::running(LONG);
    terminal.wait_for(" % fcc-tracer");
    terminal.wait_for(&format!("{WIPE}-"));

    let (mut out, mut err) = (piped.0.stdout.take().unwrap(), piped.0.stderr.take().unwrap());
    drop(piped);
    let mut printed = Vec::new();
    out.read_to_end(&mut printed).and_then(|_| err.read_to_end(&mut printed)).unwrap();
    assert_eq!(printed, b"");
}

/// The file is the pipe on standard input, so the program waits until the test has seen its spinner.
#[test]
fn work_of_unknown_length_has_a_spinner_that_is_wiped_before_the_result() {
    let (mut terminal, mut running) = Terminal::running("analyze /dev/stdin");
    assert!(!terminal.wait_for("reading").contains('%'));
    running.0.stdin.take().unwrap().write_all(&fixture("files/Mg.cif")).unwrap();
    let text = terminal.wait_for("P6_3/mmc");
    let before_result = &text[..text.find("Space group").unwrap()];
    let on_screen = before_result.rsplit(WIPE).next().unwrap();
    assert!(!on_screen.contains("reading") && !on_screen.contains("/dev/"), "{text:?}");
}
