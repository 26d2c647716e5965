# shellcheck shell=bash
# The set-up that the scripts of deploy/, tests/ and .ci/ share. Source it. It reports on standard
# error, which leaves standard output to the daemon's URL.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)

# Prints the comment that heads the running script.
print_usage() {
    sed -n '1d; /^#/!q; s/^# \?//p' "$0"
}

# Prints the packages of the groups named, less those whose command is here already.
wanted_packages() {
    local group='' package command
    while read -r package command; do
        if [[ $package == \[*\] ]]; then
            group=${package:1:-1}
        elif [[ -n $package && " $* " == *" $group "* ]]; then
            command -v "$command" >/dev/null || echo "$package"
        fi
    done < <(sed 's/#.*//' "$root/deploy/packages.txt")
}

missing_packages() {
    local installed
    installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' |
        sed -n 's/^installed //p')
    wanted_packages "$@" | grep --invert-match --line-regexp --fixed-strings "$installed" || true
}

apt_get() {
    local as_root=()
    [[ $(id -u) == 0 ]] || as_root=(sudo)
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get --quiet --yes --no-install-recommends --no-remove -o DPkg::Lock::Timeout=300 "$@"
}

can_be_root() {
    [[ $(id -u) == 0 ]] || { command -v sudo >/dev/null && sudo true; }
}

# install_packages GROUP...
install_packages() {
    local missing package
    if ! command -v apt-get >/dev/null; then
        echo "This system has no apt, so nothing is installed for you. The build goes on, and needs"
        echo "what these Debian packages hold: $(wanted_packages "$@" | xargs)"
        return 0
    fi
    mapfile -t missing < <(missing_packages "$@")
    ((${#missing[@]})) || return 0

    if can_be_root; then
        echo "Installing ${missing[*]}"
        apt_get update || true # one unreachable source need not stop the others
        # apt installs none if one is not to be had, which would hide the one at fault.
        apt_get install "${missing[@]}" ||
            for package in "${missing[@]}"; do apt_get install "$package" || true; done
        mapfile -t missing < <(missing_packages "$@")
        ((${#missing[@]})) || return 0
    fi
    echo "Could not install: ${missing[*]}"
    echo "Run this as root, then try again:"
    echo "    apt-get update && apt-get install --no-install-recommends ${missing[*]}"
    return 1
} >&2

# build FOLDER TARGET [CMAKE_OPTION...]
build() {
    local folder=$root/$1 target=$2
    shift 2
    # CMake refuses a cache that was made before the checkout was moved or copied.
    if [[ -f $folder/CMakeCache.txt ]] &&
        ! grep --quiet --line-regexp --fixed-strings "CMAKE_HOME_DIRECTORY:INTERNAL=$root" \
            "$folder/CMakeCache.txt"; then
        rm -rf "$folder/CMakeCache.txt" "$folder/CMakeFiles"
    fi
    # Unlike -G, the variable gives way to the generator that the folder already has.
    CMAKE_GENERATOR=Ninja cmake -S "$root" -B "$folder" --log-level=WARNING \
        ${THRONG_WERROR:+"-DTHRONG_WERROR=$THRONG_WERROR"} "$@" &&
        cmake --build "$folder" --parallel "$(nproc)" --target "$target"
} >&2

build_product() {
    build build all -DTHRONG_WEB=ON
}
