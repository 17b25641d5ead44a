//! What the system allows, and the limits that follow from it.

use std::fmt;
use std::path::Path;

use super::cgroup;
use super::usage::Gauge;

/// The memory of a machine that does not tell it.
const ASSUMED_MEMORY: usize = 16usize.saturating_mul(1 << 30);

/// The bytes that the system allows the process.
#[derive(Debug, Default, PartialEq)]
pub struct Allowance {
    machine: Option<usize>,
    group: Option<usize>,
    address_space: Option<usize>,
    data: Option<usize>,
}

impl Allowance {
    /// Reads the folders `proc` and `sys` under `root`.
    pub fn read(root: &Path) -> Allowance {
        let text = |name| std::fs::read_to_string(root.join(name)).unwrap_or_default();
        let ulimits = text("proc/self/limits");
        Allowance {
            machine: figure(&text("proc/meminfo"), "MemTotal:").map(|kilobytes| kilobytes.saturating_mul(1024)),
            group: cgroup::memory_limit(root),
            address_space: figure(&ulimits, "Max address space"),
            data: figure(&ulimits, "Max data size"),
        }
    }
}

/// The number that follows `label` at the start of a line.
pub(super) fn figure(text: &str, label: &str) -> Option<usize> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

/// A bound on one gauge. It displays as its size and where that comes from.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub bytes: usize,
    pub(super) gauge: Gauge,
    origin: &'static str,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} MB ({})", self.bytes >> 20, self.origin)
    }
}

/// A limit for each gauge.
pub struct Limits {
    each: [Limit; Gauge::COUNT],
    /// The lower of `ulimit -v` and `ulimit -d`.
    pub address_space: Option<usize>,
}

impl Limits {
    /// The limits under an allowance, if the user has `asked` for so many bytes or for nothing.
    ///
    /// The shares of a `ulimit` are small because a growing table doubles at one stroke, and must still fit then.
    pub fn new(allowed: &Allowance, asked: Option<usize>) -> Limits {
        use Gauge::{AddressSpace, Allocated, Data, Resident};
        let mut each = Gauge::ALL.map(|gauge| Limit { bytes: usize::MAX, gauge, origin: "no limit" });
        let mut bound = |gauge: Gauge, whole: Option<usize>, (parts, of): (usize, usize), origin| {
            let bytes = whole.map_or(usize::MAX, |whole| (whole / of).saturating_mul(parts));
            if bytes < each[gauge as usize].bytes {
                each[gauge as usize] = Limit { bytes, gauge, origin };
            }
        };
        let machine = allowed.machine.unwrap_or(ASSUMED_MEMORY);
        if let Some(asked) = asked {
            bound(Resident, Some(asked), (1, 1), "ASIR_MEMORY_MB");
            bound(Resident, allowed.group, (7, 8), "7/8 of the control group's memory");
            bound(Allocated, allowed.address_space, (2, 3), "2/3 of ulimit -v");
            bound(Allocated, allowed.data, (2, 3), "2/3 of ulimit -d");
        } else {
            bound(Resident, Some(machine), (3, 4), "3/4 of the machine's memory");
            bound(Resident, allowed.group, (3, 4), "3/4 of the control group's memory");
            bound(Allocated, allowed.address_space, (2, 5), "2/5 of ulimit -v");
            bound(Allocated, allowed.data, (2, 5), "2/5 of ulimit -d");
        }
        match asked.filter(|&asked| asked > machine) {
            Some(asked) => bound(Allocated, Some(asked), (2, 1), "twice ASIR_MEMORY_MB, with memory not yet written"),
            None => bound(Allocated, Some(machine), (2, 1), "twice the machine's memory, with memory not yet written"),
        }
        bound(AddressSpace, allowed.address_space, (4, 5), "4/5 of ulimit -v, with stacks and free space");
        bound(Data, allowed.data, (4, 5), "4/5 of ulimit -d, with stacks and free space");
        Limits { each, address_space: allowed.address_space.into_iter().chain(allowed.data).min() }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Limit> {
        self.each.iter()
    }

    /// The limit that a computation meets first, if it writes what it allocates.
    pub fn tightest(&self) -> &Limit {
        std::cmp::min_by_key(&self[Gauge::Resident], &self[Gauge::Allocated], |limit| limit.bytes)
    }
}

impl std::ops::Index<Gauge> for Limits {
    type Output = Limit;

    fn index(&self, gauge: Gauge) -> &Limit {
        &self.each[gauge as usize]
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    /// A folder that stands for the root of a system with these files.
    pub fn system(files: &[(&str, &str)]) -> tempfile::TempDir {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        root
    }

    #[test]
    fn the_tightest_limit_names_its_origin() {
        let machine = ("proc/meminfo", "MemTotal:        8192000 kB\nMemFree:  1 kB\n");
        let group = ("sys/fs/cgroup/memory.max", "4194304000\n");
        let ulimit_v = ("proc/self/limits", "Max data size  unlimited  unlimited\nMax address space  1048576000  9\n");
        let ulimit_d = ("proc/self/limits", "Max data size  1048576000  unlimited\nMax address space  unlimited\n");
        let tightest = |files: &[(&str, &str)], megabytes: Option<usize>| {
            let limits = Limits::new(&Allowance::read(system(files).path()), megabytes.map(|count| count << 20));
            limits.tightest().to_string()
        };
        assert_eq!(tightest(&[machine], None), "6000 MB (3/4 of the machine's memory)");
        assert_eq!(tightest(&[machine, group], None), "3000 MB (3/4 of the control group's memory)");
        assert_eq!(tightest(&[machine, group, ulimit_v], None), "400 MB (2/5 of ulimit -v)");
        assert_eq!(tightest(&[machine, group, ulimit_d], None), "400 MB (2/5 of ulimit -d)");
        assert_eq!(tightest(&[machine], Some(30_000)), "30000 MB (ASIR_MEMORY_MB)");
        assert_eq!(tightest(&[machine, group], Some(30_000)), "3500 MB (7/8 of the control group's memory)");
        assert_eq!(tightest(&[machine, ulimit_v], Some(30_000)), "666 MB (2/3 of ulimit -v)");
        assert_eq!(tightest(&[machine, ulimit_v], Some(500)), "500 MB (ASIR_MEMORY_MB)");
    }
}
