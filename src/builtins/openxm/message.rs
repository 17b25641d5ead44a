//! Messages: a tag, a serial number, and a command or a value.

use std::io::Read;
use std::rc::Rc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::cmo::{self, Rules};
use super::codes::{ox, sm};
use super::mathcap::Mathcap;
use crate::builtins::saved::{Reader, Report, Writer, plain_variables};
use crate::runtime::{Error, Result, Value, Var};

/// What an error says of bad input.
pub const MALFORMED: &str = "a message is malformed";

/// The number of the next message. As in Risa/Asir, one count serves all connections.
static SERIAL: AtomicU32 = AtomicU32::new(0);

/// Uses up the number that a signal would have as a message on a control channel.
pub fn skip_serial() {
    SERIAL.fetch_add(1, Relaxed);
}

pub enum Message {
    Command(u32),
    Data(Value),
    /// The names for the local objects that follow, which the reader now has.
    Variables,
    SyncBall,
}

/// The next message, after its serial number.
pub fn read(reader: &mut Reader<impl Read>) -> Result<(u32, Message)> {
    let (tag, serial) = (reader.word()?, reader.word()?);
    let message = match tag {
        ox::COMMAND => Message::Command(reader.word()?),
        ox::DATA => Message::Data(cmo::read(reader)?),
        ox::SYNC_BALL => Message::SyncBall,
        ox::LOCAL => match reader.word()? {
            ox::LOCAL_VARIABLES => reader.variables().map(|()| Message::Variables)?,
            ox::LOCAL_VALUE => Message::Data(reader.value()?),
            other => return Err(reader.damaged(&format!("there is no kind of local object {other}"))),
        },
        _ => return Err(reader.damaged(&format!("there is no message tag {tag}"))),
    };
    Ok((serial, message))
}

/// The next value. A local object comes in a block, which is read to its end.
pub fn read_answer(reader: &mut Reader<impl Read>) -> Result<Value> {
    let (mut is_in_block, mut answer) = (false, None);
    loop {
        match read(reader)?.1 {
            Message::Command(sm::BEGIN_BLOCK) => is_in_block = true,
            Message::Command(sm::END_BLOCK) => is_in_block = false,
            Message::Data(value) => answer = Some(value),
            _ => {}
        }
        if let Some(value) = answer.take_if(|_| !is_in_block) {
            return Ok(value);
        }
    }
}

/// The error object for the message numbered `serial`. The -1 stands where other systems put a code.
pub fn error_object(serial: u32, message: &str, place: Value) -> Value {
    Report::error(Value::list([Value::UInt(serial), Value::UInt(u32::MAX), message.into(), place]))
}

/// Messages that are sent together, or after an error, not at all.
#[derive(Default)]
pub struct Batch {
    writer: Writer,
    /// What the messages are checked against.
    peer: Option<Rc<Mathcap>>,
}

impl Batch {
    pub fn new(peer: Option<Rc<Mathcap>>) -> Batch {
        Batch { writer: Writer::default(), peer }
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.writer.out
    }

    fn header(&mut self, tag: u32) -> u32 {
        let serial = SERIAL.fetch_add(1, Relaxed);
        self.writer.words(&[tag, serial]);
        serial
    }

    /// The bytes of one command, unchecked.
    pub fn only(command: u32) -> Vec<u8> {
        let mut batch = Batch::default();
        batch.header(ox::COMMAND);
        batch.writer.words(&[command]);
        batch.into_bytes()
    }

    /// The bytes of a sync ball.
    pub fn sync_ball() -> Vec<u8> {
        let mut batch = Batch::default();
        batch.header(ox::SYNC_BALL);
        batch.into_bytes()
    }

    pub fn command(&mut self, command: u32) -> Result<()> {
        if self.peer.as_ref().is_some_and(|peer| !peer.commands.contains(&command)) {
            return Err(Error::new(format!("the server's mathcap does not list the command {command}")));
        }
        self.writer.put(&Batch::only(command));
        Ok(())
    }

    /// A value as a client sends it. If the server's mathcap forbids it, an error object goes in its place.
    pub fn cmo(&mut self, value: &Value) -> Result<()> {
        match self.try_cmo(value, true) {
            Err((serial, _)) if self.peer.is_some() => {
                self.instead(serial, &error_object(serial, "ox_send_data : Mathcap violation", Value::list([])))
            }
            outcome => outcome.map_err(|(_, error)| error),
        }
    }

    /// A value as a server sends it, or else the error object for the request numbered `request`. The result tells
    /// whether it was the value.
    pub fn cmo_answer(&mut self, value: &Value, request: u32) -> Result<bool> {
        let Err((serial, _)) = self.try_cmo(value, false) else { return Ok(true) };
        self.instead(serial, &error_object(request, "cannot convert to CMO object", Value::list([]))).map(|()| false)
    }

    /// A value in CMO if it has that form, and else as a local object.
    pub fn any_answer(&mut self, value: &Value) -> Result<()> {
        self.try_cmo(value, false).or_else(|_| self.local_answer(value))
    }

    /// A failure writes nothing, and gives the serial number that the message would have had.
    fn try_cmo(&mut self, value: &Value, matrix_as_list: bool) -> std::result::Result<(), (u32, Error)> {
        let start = self.writer.out.len();
        let serial = self.header(ox::DATA);
        let rules = Rules { tags: self.peer.as_ref().map(|peer| &peer.tags[..]), matrix_as_list };
        cmo::write(&mut self.writer, value, rules).map_err(|error| {
            self.writer.out.truncate(start);
            (serial, error)
        })
    }

    fn instead(&mut self, serial: u32, error: &Value) -> Result<()> {
        cmo::write(self.writer.words(&[ox::DATA, serial]), error, Rules::LENIENT)
    }

    /// Names the variables for the local objects that follow.
    pub fn variables(&mut self, names: Vec<Var>) -> Result<()> {
        if self.peer.as_ref().is_some_and(|peer| !peer.takes_local_objects) {
            return Err(Error::new("the peer does not take Asir's local objects")
                .hint("use ox_cmo_rpc, ox_push_cmo and ox_pop_cmo"));
        }
        self.header(ox::LOCAL);
        self.writer.words(&[ox::LOCAL_VARIABLES]).variables(names);
        Ok(())
    }

    pub fn local(&mut self, value: &Value) -> Result<()> {
        self.header(ox::LOCAL);
        self.writer.words(&[ox::LOCAL_VALUE]).value(value).map(drop)
    }

    /// A local object with its variables, as one answer.
    pub fn local_answer(&mut self, value: &Value) -> Result<()> {
        self.writer.put(&Batch::only(sm::BEGIN_BLOCK));
        self.variables(plain_variables([value]))?;
        self.local(value)?;
        self.writer.put(&Batch::only(sm::END_BLOCK));
        Ok(())
    }
}

/// Reads messages until the bytes end or are bad, and uses each value as a client or a server would.
#[cfg(any(test, fuzzing))]
pub fn decode_all(it: &mut crate::runtime::Interp, bytes: &[u8]) -> Result<()> {
    let mut reader = Reader::new(it, bytes, MALFORMED);
    loop {
        if let (_, Message::Data(value)) = read(&mut reader)? {
            reader.it.render(&value);
            reader.it.compare(&value, &value)?;
            Mathcap::read(&value);
            let _ = (Batch::default().cmo(&value), Batch::default().local_answer(&value));
        }
    }
}
