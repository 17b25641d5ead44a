//! The numbers of the protocol. Those that OX-RFC-100 does not give are the ones that Risa/Asir sends.

/// The first word of a message. Its serial number follows.
pub mod ox {
    pub const COMMAND: u32 = 513;
    pub const DATA: u32 = 514;
    pub const SYNC_BALL: u32 = 515;
    /// Data in the format of saved files; one of the next two words follows.
    pub const LOCAL: u32 = 0x7fcd_ef30;
    pub const LOCAL_VARIABLES: u32 = 0;
    pub const LOCAL_VALUE: u32 = 1;
}

/// The commands of the stack machine.
pub mod sm {
    pub const POP_LOCAL: u32 = 258;
    pub const POP_CMO: u32 = 262;
    pub const POP_STRING: u32 = 263;
    pub const MATHCAP: u32 = 264;
    pub const POPS: u32 = 265;
    pub const SET_NAME: u32 = 266;
    pub const EVAL_NAME: u32 = 267;
    pub const EXECUTE_STRING: u32 = 268;
    pub const EXECUTE_FUNCTION: u32 = 269;
    pub const BEGIN_BLOCK: u32 = 270;
    pub const END_BLOCK: u32 = 271;
    pub const SHUTDOWN: u32 = 272;
    pub const SET_MATHCAP: u32 = 273;
    pub const EXECUTE_STRING_QUIETLY: u32 = 274;
    pub const STACK_SIZE: u32 = 275;
    pub const COPY_ERRORS: u32 = 276;
    pub const PUSH_CMO_TAG: u32 = 277;
    pub const SET_RANK: u32 = 278;
    pub const ACCEPT_PEER: u32 = 279;
    pub const CONNECT_PEER: u32 = 280;
    pub const RESET_PEERS: u32 = 281;
    pub const BROADCAST: u32 = 282;
    pub const REDUCE: u32 = 283;
    pub const NOTHING: u32 = 300;
    /// Sends 1 as a receipt, and then does [`EXECUTE_FUNCTION`] and [`POP_CMO`].
    pub const EXECUTE_AND_ANSWER: u32 = 400;

    // For the control channel.
    pub const KILL: u32 = 1024;
    pub const INTERRUPT: u32 = 1025;
    pub const RESET: u32 = 1030;
}

/// The first word of a value in the common format.
pub mod tag {
    pub const NULL: u32 = 1;
    pub const INT32: u32 = 2;
    pub const BYTES: u32 = 3;
    pub const STRING: u32 = 4;
    pub const MATHCAP: u32 = 5;
    pub const LIST: u32 = 17;
    pub const MONOMIAL: u32 = 19;
    pub const INTEGER: u32 = 20;
    pub const RATIONAL_NUMBER: u32 = 21;
    pub const ZERO: u32 = 22;
    pub const GENERIC_RING: u32 = 24;
    pub const RING_OF_N_VARIABLES: u32 = 25;
    pub const NAMED_RING: u32 = 26;
    pub const RECURSIVE: u32 = 27;
    pub const DISTRIBUTED: u32 = 31;
    pub const POWERS: u32 = 33;
    pub const QUOTIENT: u32 = 34;
    pub const COMPLEX: u32 = 35;
    pub const MACHINE_DOUBLE: u32 = 40;
    pub const DOUBLE: u32 = 51;
    pub const BIGFLOAT: u32 = 52;
    pub const INDETERMINATE: u32 = 60;
    pub const TREE: u32 = 61;
    pub const OLD_ERROR: u32 = 0x7f00_0001;
    pub const ERROR: u32 = 0x7f00_0002;
}
