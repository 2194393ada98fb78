# shellcheck shell=bash
# The Debian packages that each job needs, and the function that installs those that are missing.
# shellcheck disable=SC2034 # The lists are read by the scripts that source this file.

build_packages=(
    adwaita-icon-theme fonts-dejavu-core fonts-noto-cjk gcc gettext libadwaita-1-dev libarchive-dev
    libc6-dev libcsv-dev libglib2.0-dev libgpiod-dev libgtk-4-dev libjson-glib-dev libpq-dev
    librsvg2-common libsodium-dev libsqlite3-dev libxlsxwriter-dev libzint-dev meson ninja-build
    pkgconf shared-mime-info unifont zlib1g-dev
)

test_packages=(
    appstream at-spi2-core bash-completion busybox-static clang cpio dbus dbus-x11 debhelper
    desktop-file-utils dpkg-dev git gpiod imagemagick libclang-rt-dev
    "linux-headers-$(dpkg --print-architecture)" locales make man-db poppler-utils postgresql procps
    python3 python3-gi python3-openpyxl python3-pil python3-pyatspi python3-pytest qemu-system-x86
    sqlite3 xauth xdotool xvfb xz-utils zbar-tools
)

lint_packages=(clang-format clang-tidy mypy shellcheck)

# install_packages NAME...
install_packages() {
    local name
    local -a missing=() as_root=()

    for name in "$@"; do
        if [[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null) != installed ]]; then
            missing+=("$name")
        fi
    done
    if ((${#missing[@]} == 0)); then
        return 0
    fi
    if ((EUID != 0)); then
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --no-install-recommends "${missing[@]}" >&2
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
