"""Output files, written whole or not at all."""

import errno
import os
from collections.abc import Iterable, Mapping
from pathlib import Path


def _is_stream(path: Path) -> bool:
    """A device, a pipe, or a name for an open file: it must be written to, not replaced."""
    if str(path).startswith(("/dev/std", "/dev/fd/")):
        return True
    return path.exists() and not path.is_file() and not path.is_dir()


def check_writable(outputs: Iterable[Path | None], inputs: Iterable[Path] = ()) -> None:
    """Raise OSError before the work, if its results could not be saved or would replace others."""
    taken = {path.resolve(): "is also an input" for path in inputs}
    for path in outputs:
        if path is None or _is_stream(path):
            continue
        target = path.resolve()
        if target in taken:
            raise OSError(errno.EEXIST, f"{taken[target]}; choose another name", str(path))
        if target.is_dir():
            raise OSError(errno.EISDIR, "is a folder; give a file name", str(path))
        if not target.parent.is_dir():
            raise OSError(errno.ENOENT, "its folder does not exist", str(path))
        if not os.access(target if target.exists() else target.parent, os.W_OK):
            raise OSError(errno.EACCES, "cannot be written: permission denied", str(path))
        taken[target] = "is named for two outputs"


def write_whole(contents: Mapping[Path, str | bytes]) -> None:
    """Write each file beside its place, and move them in only once all are complete."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            data = content.encode() if isinstance(content, str) else content
            if _is_stream(path):
                with path.open("ab") as stream:
                    stream.write(data)
                continue
            target = path.resolve()
            draft = target.with_name(f".{os.urandom(8).hex()}.part")
            drafts[draft] = target
            try:
                draft.write_bytes(data)
            except OSError as error:
                raise OSError(error.errno, error.strerror, str(path)) from None
            if target.exists():
                draft.chmod(target.stat().st_mode)
        for draft, target in drafts.items():
            draft.replace(target)
    finally:
        for draft in drafts:
            draft.unlink(missing_ok=True)


def write_folder(folder: Path, contents: Mapping[str, bytes], replace: bool) -> None:
    """Write files into a folder, which is made if need be. Those that are there already stay."""
    changed = {
        folder / name: content
        for name, content in contents.items()
        if not (folder / name).exists() or (folder / name).read_bytes() != content
    }
    for path in changed:
        if path.exists() and not replace:
            raise OSError(errno.EEXIST, "exists and differs; replace it with --force", str(path))
    for path in changed:
        path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(changed)
