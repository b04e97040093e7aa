//! Terminals, signals, closed pipes and full disks.

use super::*;
use program::{feed, steinbit};
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{self, OpenptFlags};
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    for format in ["pace", "json", "dot"] {
        let mut child = steinbit(&["solve", "--format", format]).spawn().unwrap();
        drop(child.stdout.take());
        let ended = feed(child, &hypercube(2));
        assert_eq!((ended.code, &*ended.stderr), (Some(0), ""));
    }
}

#[test]
fn a_full_disk_is_an_error() {
    let commands: [&[&str]; 5] = [
        &["solve", CAMPUS],
        &["solve", CAMPUS, "--json"],
        &["decompose", CAMPUS],
        &["cpu"],
        &["--help"],
    ];
    for arguments in commands {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let ended = feed(steinbit(arguments).stdout(full).spawn().unwrap(), "");
        assert_fails(&ended, 5, "cannot write the output: No space left on device");
    }
}

/// The two sides of a new pseudo-terminal: what a person sees, and what a program writes to.
fn terminal() -> (File, File) {
    let screen =
        pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    pty::unlockpt(&screen).unwrap();
    let name = pty::ptsname(&screen, Vec::new()).unwrap();
    let device =
        rustix::fs::open(name, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty());
    (screen.into(), device.unwrap().into())
}

#[test]
fn progress_shows_on_a_terminal_and_a_signal_leaves_the_best_tree() {
    let instance = hypercube(6);
    // A job in the background ignores SIGINT, and so would its child. A handler is not inherited.
    let always = std::sync::Arc::new(true.into());
    signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, always).unwrap();
    for signal in [Signal::INT, Signal::TERM] {
        let (screen, device) = terminal();
        let arguments = ["solve", "--method=treewidth", "--presolve=off", "--time-limit=120"];
        let mut child = steinbit(&arguments).stderr(device).spawn().unwrap();
        child.stdin.take().unwrap().write_all(instance.as_bytes()).unwrap();

        let (mut screen, mut shown) = (BufReader::new(screen), Vec::new());
        screen.read_until(b':', &mut shown).unwrap();
        assert!(shown.starts_with(b"\r") && shown.ends_with(b" s:"), "{}", shown.escape_ascii());
        kill_process(Pid::from_child(&child), signal).unwrap();
        let mut ended = feed(child, "");
        // A terminal reports its end as an error.
        _ = screen.read_to_end(&mut shown);
        let shown = String::from_utf8(shown).unwrap();
        let (progress, message) = shown.split_once("\rsteinbit: ").unwrap();
        assert!(progress.contains("lower bound"), "{progress:?}");
        ended.stderr = message.into();
        assert_fails(&ended, 4, "stopped by an interrupt");
        assert_has_tree(&ended, &instance);
    }
}

#[test]
fn a_terminal_is_not_taken_for_the_input() {
    let (_screen, device) = terminal();
    let ended = feed(steinbit(&["solve"]).stdin(device).spawn().unwrap(), "");
    assert_fails(&ended, 2, "give a FILE");
}

#[test]
fn a_signal_that_the_program_was_started_to_ignore_stays_ignored() {
    let script = "trap '' INT TERM; exec \"$0\" solve --verbose --work-limit=300000000";
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_steinbit")]);
    shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = shell.spawn().unwrap();
    child.stdin.take().unwrap().write_all(hypercube(10).as_bytes()).unwrap();
    // The log shows that the solve has begun.
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    for signal in [Signal::INT, Signal::TERM] {
        kill_process(Pid::from_child(&child), signal).unwrap();
    }
    assert_fails(&feed(child, ""), 4, "stopped by the work limit");
}
