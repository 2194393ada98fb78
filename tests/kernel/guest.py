"""Boots Debian's kernel in QEMU with lotbench-cli and the test module, and runs a script there.
As a program, it only fetches the kernel."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterable
from pathlib import Path

from bench import BUILD, CLI, SOURCE, Word

INIT = """#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
export PATH=/bin:/usr/bin:/opt/bin HOME=/tmp G_DEBUG=fatal-criticals
sh /script >/dev/ttyS1
poweroff -f
"""


def run(*words: Word, cwd: Path | None = None, feed: str = "") -> str:
    done = subprocess.run(
        list(map(str, words)),
        cwd=cwd,
        input=feed,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=840,
        check=False,
    )
    assert done.returncode == 0, f"{words}\n{done.stdout}{done.stderr}"
    return done.stdout


def find_release() -> str:
    """The kernel whose headers Debian's metapackage has installed."""
    depends = run("dpkg-query", "-W", "-f", "${Depends}", "linux-headers-amd64")
    return depends.split()[0].removeprefix("linux-headers-")


def find_image(release: str) -> Path:
    """The installed kernel, or one out of its package: installing it would change how the machine
    boots."""
    installed = Path(f"/boot/vmlinuz-{release}")
    folder = BUILD / "tests" / "kernel-image"
    unpacked = folder / installed.relative_to("/")
    if os.access(installed, os.R_OK):
        return installed
    if not unpacked.exists():
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        run("apt-get", "download", f"linux-image-{release}", cwd=folder)
        (package,) = folder.glob("*.deb")
        unpack = 'dpkg-deb --fsys-tarfile "$0" | tar -x --occurrence "$1"'
        run("sh", "-c", unpack, package, f".{installed}", cwd=folder)
        package.unlink()
    return unpacked


def build_module(release: str, folder: Path) -> Path:
    sources = [SOURCE / "tests/kernel/lb-sim-gpio.c", *(SOURCE / "lib/sim").glob("*.c")]
    folder.mkdir()
    for source in sources:
        shutil.copy(source, folder)
    (folder / "lib").symlink_to(SOURCE / "lib")
    (folder / "Kbuild").write_text(
        "obj-m := lcd.o\n"
        f"lcd-y := {' '.join(source.stem + '.o' for source in sources)}\n"
        "ccflags-y := -I$(src)/lib -Werror -Wno-declaration-after-statement\n"
    )
    run("make", "-C", f"/usr/src/linux-headers-{release}", f"M={folder}", "modules")
    return folder / "lcd.ko"


def place(root: Path, source: Path, target: str | Path) -> None:
    path = root / Path(target).relative_to("/")
    path.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(source, path)


def pack_root(folder: Path, files: Iterable[tuple[Path, str | Path]], script: str) -> Path:
    root = folder / "root"
    gpioset = Path("/usr/bin/gpioset")
    font = re.findall(r'LB_UNIFONT_HEX "(.*)"', (BUILD / "lib/lb-config.h").read_text())
    libraries = re.findall(r"(/\S+) \(0x", run("ldd", CLI, gpioset))
    for path in {gpioset, Path("/bin/busybox"), *map(Path, font + libraries)}:
        place(root, path, path)
    for source, target in [(CLI, "/opt/bin/lotbench-cli"), *files]:
        place(root, source, target)
    shutil.copytree(SOURCE / "profiles", root / "opt/share/lotbench/profiles")
    for name in ("dev", "proc", "sys", "tmp"):
        (root / name).mkdir(exist_ok=True)
    (root / "script").write_text(script)
    (root / "init").write_text(INIT)
    (root / "init").chmod(0o755)
    names = "\n".join(str(path.relative_to(root)) for path in root.rglob("*"))
    run("cpio", "-o", "-H", "newc", "-O", folder / "root.cpio", cwd=root, feed=names)
    shutil.rmtree(root)
    return folder / "root.cpio"


def boot(folder: Path, script: str) -> tuple[str, str]:
    """Gives the script's output and the console's. The test module is /lcd.ko."""
    release = find_release()
    root = pack_root(folder, [(build_module(release, folder / "module"), "/lcd.ko")], script)
    run(
        *("qemu-system-x86_64", "-accel", "tcg", "-m", 512, "-nic", "none", "-nodefaults"),
        *("-display", "none", "-no-reboot", "-kernel", find_image(release), "-initrd", root),
        *("-append", "console=ttyS0 quiet panic=-1 mitigations=off tsc=reliable no_timer_check"),
        *("-serial", "file:console", "-serial", "file:output"),
        cwd=folder,
    )
    root.unlink()
    return (folder / "output").read_text(), (folder / "console").read_text(errors="replace")


if __name__ == "__main__":
    find_image(find_release())
