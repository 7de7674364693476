//! How much stack and heap a program gets unless the user says otherwise.
//!
//! In a container, asking for too much memory does not fail: the kernel kills the process when it touches
//! what it was given. So the limits are set low enough for a program to meet them first. Linux keeps a
//! container's own limit with its control group (see `man 7 cgroups`).

use alloc::format;

use super::system::read_file;

const MEBIBYTE: usize = 1 << 20;

/// The default limits on stack and memory, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Defaults {
    pub stack: usize,
    pub memory: usize,
}

const USUAL: Defaults = Defaults { stack: 1 << 30, memory: 4 << 30 };

impl Defaults {
    pub fn of_this_process() -> Defaults {
        Defaults::read("")
    }

    /// `root` is the folder that has `proc` and `sys`, without its last slash.
    fn read(root: &str) -> Defaults {
        let Some(container) = container_limit(root) else { return USUAL };
        // A round number reads better in a message.
        let quarter = (container / 4 / MEBIBYTE).max(1) * MEBIBYTE;
        // The last quarter is for what no limit counts: the compiler, the code, and the allocator's waste.
        Defaults { stack: USUAL.stack.min(quarter), memory: USUAL.memory.min(2 * quarter) }
    }
}

/// The least memory limit among the groups that this process is in.
fn container_limit(root: &str) -> Option<usize> {
    let memberships = read_file(&format!("{root}/proc/self/cgroup"))?;
    memberships.lines().filter_map(|membership| group_limit(root, membership)).min()
}

/// A membership is `0::/a/b` in version 2 of control groups, and such as `4:memory:/a/b` in version 1.
fn group_limit(root: &str, membership: &str) -> Option<usize> {
    let (_number, rest) = membership.split_once(':')?;
    let (controllers, group) = rest.split_once(':')?;
    let (mount, file) = if controllers.is_empty() {
        ("sys/fs/cgroup", "memory.max")
    } else if controllers.split(',').any(|controller| controller == "memory") {
        ("sys/fs/cgroup/memory", "memory.limit_in_bytes")
    } else {
        return None;
    };
    // The limit of `/a/b` holds, and so do those of `/a` and of the top. A container may see only its own
    // group, mounted as the top. A group without a limit says `max`, or an enormous number.
    let innermost = group.trim_end_matches('/');
    let groups = core::iter::successors(Some(innermost), |group| Some(group.rsplit_once('/')?.0));
    let limit_of = |group| read_file(&format!("{root}/{mount}{group}/{file}"))?.trim().parse().ok();
    groups.filter_map(limit_of).min()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    const IN_512_MIB: Defaults = Defaults { stack: 128 << 20, memory: 256 << 20 };

    /// The defaults on a system that has these memberships, and these files under `/sys/fs/cgroup`.
    fn defaults(memberships: &str, files: &[(&str, &str)]) -> Defaults {
        let root = tempfile::tempdir().unwrap();
        let write = |path: &str, text: &str| {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, format!("{text}\n")).unwrap();
        };
        write("proc/self/cgroup", memberships);
        files.iter().for_each(|(path, text)| write(&format!("sys/fs/cgroup/{path}"), text));
        Defaults::read(root.path().to_str().unwrap())
    }

    #[test]
    fn the_least_limit_of_a_group_and_those_around_it_holds() {
        assert_eq!(defaults("0::/", &[("memory.max", "536870912")]), IN_512_MIB);
        let nested =
            [("a/memory.max", "536870912"), ("a/b/memory.max", "999999999"), ("a/b/c:d/memory.max", "max")];
        assert_eq!(defaults("0::/a/b/c:d", &nested), IN_512_MIB);
    }

    #[test]
    fn version_1_is_read_from_the_host_and_from_inside_a_container() {
        let memberships = "5:cpu,cpuacct:/other\n4:memory:/docker/1f\n0::/";
        for file in ["memory/docker/1f/memory.limit_in_bytes", "memory/memory.limit_in_bytes"] {
            let files = [(file, "536870912"), ("memory/other/memory.limit_in_bytes", "4096")];
            assert_eq!(defaults(memberships, &files), IN_512_MIB);
        }
    }

    #[test]
    fn a_limit_that_is_ample_or_cannot_be_read_changes_nothing() {
        assert_eq!(defaults("0::/", &[("memory.max", "8589934592")]), USUAL);
        assert_eq!(defaults("4:memory:/", &[("memory/memory.limit_in_bytes", "9223372036854771712")]), USUAL);
        assert_eq!(defaults("0::/", &[("memory.max", "max")]), USUAL);
        assert_eq!(defaults("0::/a", &[]), USUAL);
        assert_eq!(defaults("nonsense", &[("memory.max", "536870912")]), USUAL);
    }
}
