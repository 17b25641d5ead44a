//! The server: a stack machine that pushes the values it is sent, obeys commands, and speaks only when it is asked.
//!
//! A signal stops the computation as Ctrl-C would. After a reset the server sends a sync ball, and drops all messages
//! until the client's ball comes back.

use std::net::TcpStream;
use std::os::fd::{AsFd, OwnedFd};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use super::cmo::{self, Rules};
use super::codes::sm;
use super::connection::Connection;
use super::mathcap::{self, Mathcap};
use super::message::{Batch, Message, error_object};
use super::servers::{Servers, Shared};
use super::transport::{Descriptors, Signal, Stream};
use super::wire::Wire;
use super::{group, os};
use crate::algebra::control;
use crate::builtins::saved::{Report, Writer};
use crate::runtime::{Definition, Error, ErrorKind, Interp, Options, Result, Value, guarded};

/// What errors call a statement that the client has sent.
const REQUEST: &str = "<request>";
/// How long a server that cannot go on tries to tell its client why.
const LAST_WORDS: Duration = Duration::from_secs(1);

static IS_RESET_DUE: AtomicBool = AtomicBool::new(false);

/// Delivers a signal to the server in this process. It may be called from any thread, or a signal handler.
pub fn raise(signal: Signal) {
    IS_RESET_DUE.fetch_or(signal == Signal::Reset, SeqCst);
    control::interrupt();
}

/// The stream that a launcher leaves on descriptors 3 and 4. From now on SIGUSR1 is a reset and SIGINT an interrupt,
/// and the process ends as soon as the client has gone.
pub fn inherited_stream() -> Result<Box<dyn Stream>> {
    extern "C" fn on_signal(number: libc::c_int) {
        raise(if number == libc::SIGUSR1 { Signal::Reset } else { Signal::Interrupt });
    }
    let [input, output] = os::inherited([3, 4]).ok_or_else(|| {
        Error::new("an OpenXM server needs a client on the descriptors 3 and 4").hint("ox_launch() starts a server")
    })?;
    os::catch_signal(libc::SIGUSR1, on_signal);
    os::catch_signal(libc::SIGINT, on_signal);
    end_with_client(output.try_clone()?)?;
    Ok(Descriptors::pair(input, output)?)
}

/// Watches from another thread, since a computation does not look at the stream.
fn end_with_client(output: OwnedFd) -> Result<()> {
    #[cfg(target_os = "linux")]
    const PEER_CLOSED: os::PollFlags = os::PollFlags::RDHUP;
    #[cfg(not(target_os = "linux"))]
    const PEER_CLOSED: os::PollFlags = os::PollFlags::HUP;
    let socket = TcpStream::from(output);
    // Pipes and local sockets report a hang-up unasked.
    let events = if socket.set_nodelay(true).is_ok() { PEER_CLOSED } else { os::PollFlags::empty() };
    std::thread::Builder::new().spawn(move || {
        while !os::poll([(socket.as_fd(), events)], Duration::MAX) {}
        std::process::exit(0);
    })?;
    Ok(())
}

/// Serves the client at the other end of `stream` until it goes or asks for the end. Signals come through [`raise`].
pub fn serve(it: &mut Interp, stream: Box<dyn Stream>) -> Result<()> {
    let client = Connection::open(Wire::new(stream, None), "the client".into())?;
    let client = it.state::<Servers>().insert(0, client);
    let mut engine = Engine { it, client, stack: Vec::new(), serial: 0, awaited_balls: 0 };
    loop {
        let Err(error) = guarded(|| engine.step()) else { continue };
        control::clear_interrupt();
        if engine.client.borrow().has_failed() {
            let _ = guarded(|| Ok(control::with_deadline(LAST_WORDS, || engine.answer_error(&error))));
            return Err(error);
        }
        if *error.kind() == ErrorKind::End || engine.client.borrow().is_over() {
            return Ok(());
        }
    }
}

struct Engine<'a> {
    it: &'a mut Interp,
    client: Shared,
    stack: Vec<Value>,
    /// The number of the message being obeyed.
    serial: u32,
    /// The number of resets that the client has not yet completed.
    awaited_balls: usize,
}

impl Engine<'_> {
    /// Deals with one message or one reset. An error is not for the stack: it is about the connection, or a signal.
    fn step(&mut self) -> Result<()> {
        if IS_RESET_DUE.swap(false, SeqCst) {
            control::clear_interrupt();
            self.awaited_balls += 1;
            return self.client.borrow_mut().send_sync_ball();
        }
        let (serial, message) = self.client.borrow_mut().receive(self.it)?;
        self.serial = serial;
        match message {
            Message::SyncBall => self.awaited_balls = self.awaited_balls.saturating_sub(1),
            _ if self.awaited_balls > 0 => {}
            Message::Variables => {}
            Message::Data(value) => self.stack.push(value),
            Message::Command(sm::EXECUTE_AND_ANSWER) => {
                self.tell(&Value::ONE)?;
                self.obey(sm::EXECUTE_FUNCTION)?;
                self.obey(sm::POP_CMO)?;
            }
            Message::Command(command) => self.obey(command)?,
        }
        Ok(())
    }

    /// Runs a command. Its failure becomes an error object, which is pushed, or sent if the client is waiting.
    fn obey(&mut self, command: u32) -> Result<()> {
        // An interrupt that came while the server was idle is not meant for this command.
        control::clear_interrupt();
        let is_question = matches!(command, sm::POP_CMO | sm::POP_LOCAL | sm::POP_STRING);
        let module = self.it.globals.current.clone();
        let outcome = guarded(|| match command {
            _ if IS_RESET_DUE.load(SeqCst) => Ok(()),
            _ if is_question => self.answer(command),
            _ => self.run(command),
        });
        if outcome.is_err() {
            // A file may have been left in the middle of a module.
            self.it.globals.current = module;
        }
        match outcome {
            _ if IS_RESET_DUE.load(SeqCst) => return Err(control::Stop::Interrupted.into()),
            Ok(()) => {}
            Err(error) if *error.kind() == ErrorKind::End => return Err(error),
            Err(error) => {
                control::clear_interrupt();
                self.it.write_error(&error.diagnostic().render(false));
                if is_question {
                    return self.answer_error(&error);
                }
                self.stack.push(self.error_object(&error, command));
            }
        }
        if is_question { self.client.borrow_mut().flush() } else { Ok(()) }
    }

    /// The last item says where it happened: in Risa/Asir's layout, and then in a file if that is known.
    fn error_object(&self, error: &Error, command: u32) -> Value {
        let line = Value::UInt(u32::from(command != sm::EXECUTE_FUNCTION));
        let source = error.diagnostic().location.filter(|place| place.file() != REQUEST);
        let in_file = source.map(|place| Value::list([place.to_string().into()]));
        let places = Value::list([Value::list(["toplevel".into(), line])].into_iter().chain(in_file));
        error_object(self.serial, error.message(), Value::list(["asir_where".into(), places]))
    }

    fn answer_error(&mut self, error: &Error) -> Result<()> {
        self.tell(&error_object(self.serial, error.message(), Value::list([])))
    }

    fn tell(&mut self, value: &Value) -> Result<()> {
        let mut batch = Batch::default();
        batch.cmo(value)?;
        let mut client = self.client.borrow_mut();
        client.queue(batch.into_bytes());
        client.flush()
    }

    /// Queues the top value for the client. One that cannot be sent in the form asked for stays on the stack.
    fn answer(&mut self, command: u32) -> Result<()> {
        let value = self.stack.last().cloned().unwrap_or_default();
        let mut batch = self.client.borrow().batch(self.it);
        let is_sent = match command {
            sm::POP_LOCAL => batch.local_answer(&value).map(|()| true)?,
            sm::POP_STRING => batch.cmo_answer(&Value::string(self.it.render(&value)), self.serial)?,
            _ => batch.cmo_answer(&value, self.serial)?,
        };
        self.client.borrow_mut().queue(batch.into_bytes());
        self.stack.pop_if(|_| is_sent);
        Ok(())
    }

    fn run(&mut self, command: u32) -> Result<()> {
        let result = match command {
            sm::EXECUTE_FUNCTION => Some(self.call()?),
            sm::EXECUTE_STRING | sm::EXECUTE_STRING_QUIETLY => {
                let text = crate::syntax::decode(self.pop_text()?.as_bytes().unwrap_or_default());
                Some(self.it.eval_statement(REQUEST, &text)?).filter(|_| command == sm::EXECUTE_STRING)
            }
            sm::SET_NAME => {
                let (name, value) = (self.pop_text()?.to_string(), self.pop());
                *self.it.globals.named(&name) = value;
                None
            }
            sm::EVAL_NAME => {
                let name = self.pop_text()?.to_string();
                Some(self.it.globals.named(&name).clone())
            }
            sm::POPS => {
                let count = self.pop_count()?;
                self.stack.truncate(self.stack.len().saturating_sub(count));
                None
            }
            sm::STACK_SIZE => Some(self.stack.len().into()),
            sm::COPY_ERRORS => {
                Some(Value::list(self.stack.iter().filter(|value| Report::error_in(value).is_some()).cloned()))
            }
            sm::PUSH_CMO_TAG => {
                let mut writer = Writer::default();
                let rules = Rules { matrix_as_list: false, ..Rules::LENIENT };
                cmo::write(&mut writer, &self.stack.last().cloned().unwrap_or_default(), rules)?;
                writer.out.first_chunk().map(|tag| Value::UInt(u32::from_be_bytes(*tag)))
            }
            sm::MATHCAP => Some(mathcap::own("ox_asir")),
            sm::SET_MATHCAP => {
                let mathcap = Mathcap::read(&self.pop()).ok_or_else(|| Error::new("expected a mathcap"))?;
                self.client.borrow_mut().peer = Some(Rc::new(mathcap));
                None
            }
            sm::SET_RANK..=sm::REDUCE => group::obey(self.it, command, &mut self.stack)?,
            sm::BEGIN_BLOCK | sm::END_BLOCK | sm::NOTHING => None,
            sm::SHUTDOWN => return Err(Error::of_kind(ErrorKind::End, "shut down")),
            _ => return Err(Error::new(format!("there is no command {command}"))),
        };
        self.stack.extend(result);
        Ok(())
    }

    fn call(&mut self) -> Result<Value> {
        let (name, count) = (self.pop_text()?.to_string(), self.pop_count()?);
        let Some(start) = self.stack.len().checked_sub(count) else {
            return Err(Error::new(format!("{name}: the stack holds fewer than {count} arguments")));
        };
        let args: Vec<Value> = self.stack.drain(start..).rev().collect();
        let function = self.it.functions.entry(&name);
        if let Definition::Missing = function.definition() {
            let message = format!("executeFunction : the function {name} not found");
            return Ok(error_object(self.serial, &message, Value::list([])));
        }
        self.it.call(&function, &args, Options::NONE)
    }

    /// An empty stack gives 0.
    fn pop(&mut self) -> Value {
        self.stack.pop().unwrap_or_default()
    }

    fn pop_text(&mut self) -> Result<Value> {
        let value = self.pop();
        value.as_bytes().ok_or_else(|| Error::new(format!("expected a string on the stack, got {}", value.kind())))?;
        Ok(value)
    }

    fn pop_count(&mut self) -> Result<usize> {
        natural(&self.pop())
    }
}

/// A count or a rank from the stack, where it may be a 32-bit word.
pub fn natural(value: &Value) -> Result<usize> {
    let number = if let Value::UInt(word) = value { Some(i64::from(*word as i32)) } else { value.small() };
    let natural = number.and_then(|number| number.try_into().ok());
    natural.ok_or_else(|| Error::new(format!("expected a natural number, got {}: {}", value.kind(), value.brief())))
}
