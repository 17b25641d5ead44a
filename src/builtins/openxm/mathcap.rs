//! Mathcaps: what a process understands, as `[[version,name,...],commands,[[message tag,value tags],...],options]`.

use super::codes::{ox, sm, tag};
use crate::builtins::saved::Report;
use crate::runtime::Value;

/// The version of the protocol that Risa/Asir's ox_asir gives.
const VERSION: u32 = 199_901_160;

// Scripts can print both lists, so they are in the order in which Risa/Asir's server gives them.
#[rustfmt::skip]
const COMMANDS: [u32; 25] = [
    sm::COPY_ERRORS, sm::STACK_SIZE, sm::POP_LOCAL, sm::POP_CMO, sm::POP_STRING, sm::PUSH_CMO_TAG, sm::SET_NAME,
    sm::EVAL_NAME, sm::EXECUTE_STRING, sm::EXECUTE_STRING_QUIETLY, sm::EXECUTE_FUNCTION, sm::SHUTDOWN, sm::POPS,
    sm::MATHCAP, sm::SET_MATHCAP, sm::NOTHING, sm::BEGIN_BLOCK, sm::END_BLOCK, sm::EXECUTE_AND_ANSWER, sm::SET_RANK,
    sm::ACCEPT_PEER, sm::CONNECT_PEER, sm::RESET_PEERS, sm::BROADCAST, sm::REDUCE,
];
#[rustfmt::skip]
const TAGS: [u32; 23] = [
    tag::NULL, tag::INT32, tag::BYTES, tag::STRING, tag::MATHCAP, tag::OLD_ERROR, tag::ERROR, tag::LIST, tag::MONOMIAL,
    tag::INTEGER, tag::RATIONAL_NUMBER, tag::ZERO, tag::GENERIC_RING, tag::RING_OF_N_VARIABLES, tag::NAMED_RING,
    tag::DISTRIBUTED, tag::QUOTIENT, tag::RECURSIVE, tag::POWERS, tag::INDETERMINATE, tag::TREE, tag::BIGFLOAT,
    tag::COMPLEX,
];

/// Our mathcap, under the name `asir` for a client or `ox_asir` for a server.
pub fn own(name: &str) -> Value {
    let words = |words: &[u32]| Value::list(words.iter().copied().map(Value::UInt));
    let kinds = [(ox::DATA, &TAGS[..]), (ox::LOCAL, &[ox::LOCAL_VARIABLES, ox::LOCAL_VALUE])];
    Report::mathcap(Value::list([
        Value::list([Value::UInt(VERSION), name.into()]),
        words(&COMMANDS),
        Value::list(kinds.map(|(kind, tags)| Value::list([Value::UInt(kind), words(tags)]))),
    ]))
}

/// A peer's mathcap.
pub struct Mathcap {
    /// As it was sent.
    pub list: Value,
    pub commands: Vec<u32>,
    pub tags: Vec<u32>,
    pub takes_local_objects: bool,
    pub can_reset: bool,
}

fn words(list: &Value) -> Vec<u32> {
    let word = |item: &Value| if let Value::UInt(word) = item { Some(*word) } else { item.small()?.try_into().ok() };
    list.as_list().into_iter().flat_map(|list| list.iter()).filter_map(word).collect()
}

impl Mathcap {
    pub fn read(value: &Value) -> Option<Mathcap> {
        let list = value.as_object::<Report>().filter(|report| !report.is_error)?.content.clone();
        let parts = list.items()?;
        let data = parts.get(2)?.items()?;
        // Each message tag is paired with its list, or in an older layout, all of them come first.
        let kinds: Vec<(u32, Value)> = if data.first()?.cdr().car().as_list().is_some() {
            data.iter().filter_map(|pair| Some((*words(pair).first()?, pair.cdr().car()))).collect()
        } else {
            words(&data[0]).into_iter().zip(data[1..].iter().cloned()).collect()
        };
        let tags_of = |wanted| kinds.iter().find(|(kind, _)| *kind == wanted).map(|(_, tags)| words(tags));
        let options = parts.get(3).and_then(Value::items).unwrap_or_default();
        Some(Mathcap {
            commands: words(&parts[1]),
            tags: tags_of(ox::DATA)?,
            takes_local_objects: tags_of(ox::LOCAL).is_some(),
            can_reset: !options.iter().any(|option| option.as_bytes() == Some(b"no_ox_reset")),
            list,
        })
    }
}
