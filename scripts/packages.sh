# shellcheck shell=bash
# The Debian packages that each job needs, and the function that installs those that are missing.
# shellcheck disable=SC2034 # The lists are read by the scripts that source this file.

# The source's and the program's dependencies stand in debian/control, one a line.
mapfile -t build_packages < <(
    sed -nE '/^(Build-)?Depends:/,/^([A-Z]|$)/s/^ ([a-z0-9.+-]+).*/\1/p' \
        "$(dirname "${BASH_SOURCE[0]}")/../debian/control"
)
build_packages+=(gcc libc6-dev)

debian_packages=(build-essential debhelper)

test_packages=(
    "${debian_packages[@]}" appstream at-spi2-core bash-completion clang dbus
    desktop-file-utils git gpiod libclang-rt-dev libfaketime locales man-db mount
    openbox poppler-utils postgresql procps python3-gi python3-openpyxl python3-pil
    python3-pytest sqlite3 xauth xdotool xvfb zbar-tools
)
# The kernel test boots a PC's kernel.
if [[ $(dpkg --print-architecture 2>/dev/null) == amd64 ]]; then
    test_packages+=(busybox-static cpio linux-headers-amd64 qemu-system-x86)
fi

lint_packages=(clang-format clang-tidy mypy shellcheck)

# Drops those of the caller's settings that could change what a check finds.
forget_settings() {
    unset CFLAGS CPPFLAGS LDFLAGS MYPYPATH SHELLCHECK_OPTS "${!PYTHON@}" "${!MESON_@}"
    export LC_ALL=C.UTF-8 LANGUAGE=
    umask 022
}

# as_root COMMAND...
as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        echo "There is no sudo. Install those packages as root with apt-get, then try again" >&2
        return 1
    fi
}

# install_packages NAME...
install_packages() {
    local -r no_cluster=/etc/postgresql-common/createcluster.d/lotbench.conf
    local name status=0
    local -a missing=()

    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so nothing is installed. It needs the likes of: $*" >&2
        return 0
    fi
    for name in "$@"; do
        # A package may be known for several architectures.
        if ! dpkg-query -W -f '${db:Status-Status}\n' "$name" 2>/dev/null | grep -qx installed; then
            missing+=("$name")
        fi
    done
    if ((${#missing[@]} == 0)); then
        return 0
    fi
    echo "Installing ${missing[*]}" >&2
    # One broken source need not stop the installation from the others.
    as_root sh -c 'apt-get update -qq || true' >&2 || return
    # The tests start servers of their own, so the machine is not given one that runs at every boot.
    if [[ " ${missing[*]} " == *" postgresql "* ]]; then
        echo 'create_main_cluster = false' |
            as_root sh -c "mkdir -p ${no_cluster%/*} && cat >$no_cluster"
    fi
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
        -o DPkg::Lock::Timeout=600 "${missing[@]}" >&2 || status=$?
    if [[ -e $no_cluster ]]; then
        as_root rm "$no_cluster"
    fi
    return "$status"
}

# build FOLDER [MESON OPTION...]
build() {
    local -r folder=$1
    shift

    if [[ -f $folder/build.ninja ]]; then
        meson configure "$folder" "$@" >&2
    else
        meson setup "$folder" "$@" >&2
    fi
    ninja -C "$folder" >&2
}
