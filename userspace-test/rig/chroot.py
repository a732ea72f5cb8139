# SPDX-License-Identifier: GPL-2.0-only
"""A throwaway Debian system to install into: the host's architecture, with arm64 kernels.

So DKMS runs at full speed with a cross compiler, and what it builds loads in the guest.
"""

import os
import subprocess
from pathlib import Path

from .debian import host_architecture, mirror
from .host import CACHE, Word, cached, need, progress, run
from .kernels import Kernel, cross

SUDO = [] if os.geteuid() == 0 else ["sudo"]


def _tarball() -> Path:
    packages = ["dkms", "device-tree-compiler", "git", "libelf1", "initramfs-tools", "systemd",
                "libgdk-pixbuf-2.0-dev", "pkgconf"]
    if host_architecture() != "arm64":
        packages.append("gcc-aarch64-linux-gnu")

    def fill(folder: Path) -> None:
        need("mmdebstrap")
        progress("BUILD", "a Debian root, once: about a minute")
        run(*SUDO, "mmdebstrap", "--variant=essential", f"--include={','.join(packages)}",
            "--dpkgopt=force-unsafe-io", "bookworm", folder / "root.tar", mirror())

    return cached(CACHE / "debian-root", packages, fill) / "root.tar"


class Root:
    """Belongs to the superuser, so change it only through sh() and add()."""

    def __init__(self, path: Path) -> None:
        self.path = path
        path.mkdir()
        run(*SUDO, "tar", "-xf", _tarball(), "-C", path)
        # DKMS strips with the plain name, which on a board is the right one.
        self.sh("ln -s /usr/bin/aarch64-linux-gnu-strip /usr/local/bin/strip")

    def sh(self, script: str, status: int = 0) -> str:
        """Run a script inside and return all that it printed. Its mounts end with it."""
        done = subprocess.run(
            [*SUDO, "unshare", "--pid", "--fork", "--mount-proc", f"--root={self.path}",
             "env", "-i", "HOME=/root", "PATH=/usr/local/bin:/usr/sbin:/usr/bin",
             "DEBIAN_FRONTEND=noninteractive", cross()[1], "sh", "-ec", script],
            text=True, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert done.returncode == status, f"{script}\nended with {done.returncode}:\n{done.stdout}"
        return done.stdout

    def add(self, folder: str, *sources: Word) -> None:
        """Copy files and folders from the host into a folder inside."""
        self.sh(f"mkdir -p {folder}")
        run(*SUDO, "cp", "-R", *sources, self.path / folder.lstrip("/"))

    def add_kernel(self, kernel: Kernel) -> None:
        """Put in a stock kernel's headers, and those of its modules that ours needs."""
        usr = kernel.kdir.parents[1]
        modules = f"/lib/modules/{kernel.release}"
        self.add("/usr", usr / "src", usr / "lib")
        self.add(f"{modules}/kernel", *kernel.modules.glob("kernel/drivers/gpu/drm/drm*.ko*"))
        self.add("/boot", kernel.image.with_name(f"config-{kernel.release}"))
        self.add(modules, *kernel.modules.glob("modules.builtin*"),
                 kernel.modules / "modules.order")
        self.sh(f"ln -s /usr/src/{kernel.kdir.name} {modules}/build\n"
                f"sed -i 's|{usr}|/usr|' {modules}/build/Makefile\n"
                f"depmod {kernel.release}")

    def files(self) -> set[str]:
        return set(self.sh("find / -xdev").splitlines())

    def remove(self) -> None:
        run(*SUDO, "rm", "-rf", "--one-file-system", self.path)
