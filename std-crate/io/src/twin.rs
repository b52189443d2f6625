//! A new file that can take an old one's place with nothing changed but the contents.

use std::fs::{File, Metadata};
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::or_current;

/// More than any system follows.
const MAX_LINKS: usize = 64;

/// An empty file with the owner, mode and attributes of `file`, and the name that it is to take.
/// There is none if the folder or the owner forbids it, or if something would keep the old file:
/// a hard link, or the descriptor that a path such as `/dev/fd/3` stands for.
pub fn of(path: &Path, file: &File, old: &Metadata) -> Option<(NamedTempFile, PathBuf)> {
    let name = links(path).last()?;
    if old.nlink() != 1 || links(path).any(|step| is_descriptor(&step)) {
        return None;
    }
    let twin = NamedTempFile::with_prefix_in(".zuzu-", folder_of(&name)).ok()?;
    fchown(&twin, Some(old.uid()), Some(old.gid())).ok()?;
    twin.as_file().set_permissions(old.permissions()).ok()?;
    (attributes(twin.as_file())? == attributes(file)?).then_some((twin, name))
}

/// The path, and then each that it leads to as a symbolic link.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS)
}

fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc")
}

fn folder_of(path: &Path) -> &Path {
    or_current(path.parent().unwrap_or(path))
}

/// The names and values of the extended attributes, among which are access control lists.
/// It is `None` if they cannot be read, or are very long.
#[cfg(any(target_os = "linux", target_vendor = "apple"))]
fn attributes(file: &File) -> Option<Vec<Vec<u8>>> {
    use rustix::fs::{fgetxattr, flistxattr};
    use rustix::io::Errno;

    let mut buffer = [0; 4096];
    let names = match flistxattr(file, &mut buffer) {
        Err(Errno::NOTSUP) => Vec::new(),
        length => buffer[..length.ok()?].to_vec(),
    };
    let mut all = Vec::new();
    for name in names.split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
        let length = fgetxattr(file, name, &mut buffer).ok()?;
        all.extend([name.to_vec(), buffer[..length].to_vec()]);
    }
    Some(all)
}

#[cfg(not(any(target_os = "linux", target_vendor = "apple")))]
fn attributes(_: &File) -> Option<()> {
    Some(())
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use rustix::fs::{XattrFlags, fsetxattr};

    use super::*;

    #[test]
    fn a_file_has_no_twin_that_would_lack_its_attributes() {
        let file = NamedTempFile::new().unwrap();
        let has_twin =
            || of(file.path(), file.as_file(), &file.path().metadata().unwrap()).is_some();
        assert!(has_twin());
        // Not every disk can hold one.
        let is_marked = fsetxattr(&file, "user.mark", b"kept", XattrFlags::empty()).is_ok();
        assert_eq!(has_twin(), !is_marked);
    }
}
