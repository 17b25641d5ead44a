//! How much memory the process uses, by each of the measures that a limit can apply to.

use std::io::Read;

/// A measure of the memory in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gauge {
    /// Pages that have been written, which is what the machine and a control group run out of.
    Resident,
    /// Blocks that have not been freed, whether or not they were ever written.
    Allocated,
    /// What `ulimit -v` counts: also stacks, code and the allocator's free space.
    AddressSpace,
    /// What `ulimit -d` counts: the part of the address space that can be written.
    Data,
}

impl Gauge {
    pub const ALL: [Gauge; 4] = [Gauge::Resident, Gauge::Allocated, Gauge::AddressSpace, Gauge::Data];
    pub const COUNT: usize = Gauge::ALL.len();
}

/// The bytes that each gauge shows.
pub struct Usage([usize; Gauge::COUNT]);

impl Usage {
    /// The present use. Where the system does not tell it, all that is `allocated` is taken to be resident.
    pub fn measure(allocated: usize) -> Usage {
        let [address_space, resident, .., data] = system_figures().unwrap_or([0, allocated, 0, 0, 0, 0]);
        Usage([resident, allocated, address_space, data])
    }
}

impl std::ops::Index<Gauge> for Usage {
    type Output = usize;

    fn index(&self, gauge: Gauge) -> &usize {
        &self.0[gauge as usize]
    }
}

/// The first columns of `/proc/self/statm`, in bytes. It allocates nothing, since the allocator calls it.
fn system_figures() -> Option<[usize; 6]> {
    let (page, mut buffer) = (page_size()?, [0; 160]);
    let length = std::fs::File::open("/proc/self/statm").ok()?.read(&mut buffer).ok()?;
    let mut columns = str::from_utf8(&buffer[..length]).ok()?.split(' ');
    let mut figures = [0; 6];
    for figure in &mut figures {
        *figure = columns.next()?.parse::<usize>().ok()?.saturating_mul(page);
    }
    Some(figures)
}

#[cfg(target_os = "linux")]
fn page_size() -> Option<usize> {
    // SAFETY: the call only returns a number.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) }.try_into().ok()
}

#[cfg(not(target_os = "linux"))]
fn page_size() -> Option<usize> {
    None
}
