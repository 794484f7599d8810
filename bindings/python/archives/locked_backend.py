"""maturin's build backend, with a source archive that builds with `--locked`.

maturin drops the C bindings from the archive's workspace, but not from its Cargo.lock.
"""

import io
import subprocess
import tarfile
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import maturin


def __getattr__(hook: str) -> Any:
    return getattr(maturin, hook)


def build_sdist(sdist_directory: str, config_settings: Mapping[str, Any] | None = None) -> str:
    name: str = maturin.build_sdist(sdist_directory, config_settings)
    path, lock_name = Path(sdist_directory, name), name.removesuffix(".tar.gz") + "/Cargo.lock"
    with tarfile.open(fileobj=io.BytesIO(path.read_bytes())) as archive:
        lock = _pruned_lock(archive, lock_name)
        with tarfile.open(path, "w:gz") as mended:
            for entry in archive:
                if entry.name == lock_name:
                    entry.size = len(lock)
                    mended.addfile(entry, io.BytesIO(lock))
                else:
                    mended.addfile(entry, archive.extractfile(entry))
    return name


def _pruned_lock(archive: tarfile.TarFile, lock_name: str) -> bytes:
    """The lock file less the packages that are not needed. The others keep their versions."""
    # Some versions of Python warn unless a filter is named, and older ones have none.
    archive.extraction_filter = getattr(tarfile, "data_filter", None)
    with tempfile.TemporaryDirectory() as folder:
        archive.extractall(folder)
        lock = Path(folder, lock_name)
        manifest = lock.with_name("Cargo.toml")
        subprocess.run(
            ["cargo", "update", "-q", "--workspace", "--manifest-path", manifest], check=True
        )
        return lock.read_bytes()
