//! The memory limit of the process's control group, in either version of Linux's interface.
//!
//! A limit holds for all groups below its own. Slurm sets it on the job and runs the program in a task of a step, and
//! systemd may set it on a slice, so the answer is the least limit on the way from our group up to the mount point.

use std::path::{Path, PathBuf};

use super::limits::figure;

/// One version of the interface.
struct Version {
    file_system: &'static str,
    /// What stands for it among the controllers in `/proc/self/cgroup`.
    controller: &'static str,
    usual_mount: &'static str,
    /// The files of a group that hold a limit, each with the label before it.
    limits: &'static [(&'static str, &'static str)],
}

const VERSIONS: [Version; 2] = [
    Version {
        file_system: "cgroup",
        controller: "memory",
        usual_mount: "/sys/fs/cgroup/memory",
        // The second also covers the ancestors that a container hides.
        limits: &[("memory.limit_in_bytes", ""), ("memory.stat", "hierarchical_memory_limit ")],
    },
    Version { file_system: "cgroup2", controller: "", usual_mount: "/sys/fs/cgroup", limits: &[("memory.max", "")] },
];

/// The limit in bytes, by the folders `proc` and `sys` under `root`.
pub fn memory_limit(root: &Path) -> Option<usize> {
    let (groups, mounts) = (text(&root.join("proc/self/cgroup")), text(&root.join("proc/self/mountinfo")));
    let least = |version: &Version| {
        let own = Path::new(version.own_group(&groups).unwrap_or("/"));
        let mounted = mounts.lines().filter_map(|line| version.mount(line));
        let (below, point) = mounted
            .filter_map(|(shown, point)| Some((own.strip_prefix(shown).ok()?.to_path_buf(), point)))
            .next_back()
            .unwrap_or_else(|| (relative(own).into(), version.usual_mount.into()));
        let top = root.join(relative(&point));
        below.ancestors().filter_map(|group| version.limit_of(&top.join(group))).min()
    };
    VERSIONS.iter().filter_map(least).min()
}

impl Version {
    /// The path in the line `number:controllers:path` of this version.
    fn own_group<'a>(&self, groups: &'a str) -> Option<&'a str> {
        groups.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            controllers.split(',').any(|name| name == self.controller).then_some(path)
        })
    }

    /// The group that a line of `mountinfo` shows, and where it shows it, if the line is of this version.
    fn mount(&self, line: &str) -> Option<(PathBuf, PathBuf)> {
        let (mount, source) = line.split_once(" - ")?;
        let (file_system, options) = (source.split(' ').next()?, source.split(' ').nth(2)?);
        let has_memory = self.controller.is_empty() || options.split(',').any(|name| name == self.controller);
        let mut paths = mount.split(' ').skip(3).map(|path| path.replace("\\040", " ").replace("\\134", "\\").into());
        (file_system == self.file_system && has_memory).then(|| paths.next().zip(paths.next()))?
    }

    fn limit_of(&self, group: &Path) -> Option<usize> {
        self.limits.iter().filter_map(|(file, label)| figure(&text(&group.join(file)), label)).min()
    }
}

fn relative(path: &Path) -> &Path {
    path.strip_prefix("/").unwrap_or(path)
}

fn text(path: &Path) -> String {
    String::from_utf8_lossy(&std::fs::read(path).unwrap_or_default()).into_owned()
}

#[cfg(test)]
mod tests {
    use super::super::limits::tests::system;
    use super::*;

    const V2_MOUNT: &str = "35 24 0:30 / /sys/fs/cgroup rw,nosuid shared:9 - cgroup2 cgroup2 rw,nsdelegate\n";
    const NO_V1_LIMIT: &str = "9223372036854771712\n";

    fn limit(files: &[(&str, &str)]) -> Option<usize> {
        memory_limit(system(files).path())
    }

    #[test]
    fn a_slurm_job_in_version_2_limits_its_tasks() {
        let files = [
            ("proc/self/cgroup", "0::/system.slice/slurmstepd.scope/job_7/step_0/user/task_0\n"),
            ("proc/self/mountinfo", V2_MOUNT),
            ("sys/fs/cgroup/system.slice/memory.max", "9000\n"),
            ("sys/fs/cgroup/system.slice/slurmstepd.scope/job_6/memory.max", "1000\n"),
            ("sys/fs/cgroup/system.slice/slurmstepd.scope/job_7/memory.max", "2000\n"),
            ("sys/fs/cgroup/system.slice/slurmstepd.scope/job_7/step_0/user/memory.max", "3000\n"),
            ("sys/fs/cgroup/system.slice/slurmstepd.scope/job_7/step_0/user/task_0/memory.max", "max\n"),
        ];
        assert_eq!(limit(&files), Some(2000));
        assert_eq!(limit(&files[..2]), None);
    }

    #[test]
    fn a_slurm_job_in_version_1_is_found_wherever_it_is_mounted() {
        let mounts = "33 32 0:30 / /cg/cpu rw - cgroup cgroup rw,cpu\n\
                      36 32 0:33 / /cg/my\\040memory rw - cgroup cgroup rw,blkio,memory\n\
                      42 32 0:39 / /cg/unified rw - cgroup2 cgroup2 rw\n";
        let files = [
            ("proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/slurm/uid_1/job_7/step_0\n0::/\n"),
            ("proc/self/mountinfo", mounts),
            ("cg/my memory/memory.limit_in_bytes", NO_V1_LIMIT),
            ("cg/my memory/other/memory.limit_in_bytes", "1000\n"),
            ("cg/my memory/slurm/uid_1/job_7/memory.limit_in_bytes", "2000\n"),
            ("cg/my memory/slurm/uid_1/job_7/step_0/memory.limit_in_bytes", NO_V1_LIMIT),
        ];
        assert_eq!(limit(&files), Some(2000));
    }

    #[test]
    fn a_container_sees_only_its_part_of_the_tree() {
        let own = ("proc/self/cgroup", "4:memory:/docker/abc/inner\n");
        let mount = ("proc/self/mountinfo", "36 32 0:33 /docker/abc /sys/fs/cgroup/memory ro - cgroup x rw,memory\n");
        let inner = ("sys/fs/cgroup/memory/inner/memory.limit_in_bytes", "2000\n");
        let hidden = ("sys/fs/cgroup/memory/memory.stat", "cache 1\nhierarchical_memory_limit 3000\n");
        assert_eq!(limit(&[own, mount, inner, hidden]), Some(2000));
        assert_eq!(limit(&[own, mount, hidden]), Some(3000));
        assert_eq!(limit(&[("proc/self/cgroup", "0::/\n"), ("sys/fs/cgroup/memory.max", "4000\n")]), Some(4000));
    }

    #[test]
    fn a_systemd_slice_is_found_without_the_list_of_mounts() {
        let own = ("proc/self/cgroup", "0::/user.slice/user-1000.slice/run-a:b.scope\n");
        assert_eq!(limit(&[own, ("sys/fs/cgroup/user.slice/user-1000.slice/memory.max", "2000\n")]), Some(2000));
    }
}
