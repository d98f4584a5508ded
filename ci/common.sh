# Sourced by the other scripts. It moves to the checkout's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
python=.venv/bin/python

# apt_install PACKAGE...: installs without asking where that is allowed, and fails quietly where it is not.
# TLCBENCH_NO_APT=1 forbids it.
apt_install() {
    local as_root=()
    [ -z "${TLCBENCH_NO_APT:-}" ] && command -v apt-get >/dev/null || return 1
    if [ "$(id -u)" != 0 ]; then
        sudo -n true 2>/dev/null || return 1
        as_root=(sudo -n)
    fi
    echo "Installing $* with apt"
    mkdir -p build
    {
        "${as_root[@]}" apt-get update || true
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$@"
    } >build/apt.log 2>&1
}

# need_packages WHAT PACKAGE...: installs them, or stops with one line that says how.
need_packages() {
    apt_install "${@:2}" || { echo "$1 is missing: sudo apt-get install ${*:2}" >&2; exit 2; }
}

# need COMMAND PACKAGE...
need() {
    command -v "$1" >/dev/null || need_packages "$@"
}

# Debian 12 has ABC in a package of its own name; later systems have it with Yosys.
need_abc() {
    command -v yosys-abc >/dev/null || apt_install yosys berkeley-abc || need_packages yosys-abc yosys
}

# pip_install EXTRAS: installs this checkout with pinned versions, again only when the pins have changed.
pip_install() {
    local stamp=".venv/installed-$1" wanted
    wanted=$({ pwd -P; cat pyproject.toml ci/constraints.txt; } | cksum)
    [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ] || return 0
    echo "Installing Python packages ($1) into .venv"
    "$python" -m pip install --quiet --disable-pip-version-check -c ci/constraints.txt -e ".[$1]"
    echo "$wanted" >"$stamp"
}

# The tests of attach and the VIP also run on the oldest cocotb that the package takes, if they find it here.
install_old_cocotb() {
    [ -d build/cocotb-2.0 ] ||
        "$python" -m pip install --quiet --disable-pip-version-check --no-deps --target build/cocotb-2.0 cocotb==2.0.1
}

# Drivers that others wrote, for the tests of the models. They would bring a whole hardware layer that is not needed.
install_adafruit_drivers() {
    [ -d build/adafruit ] ||
        "$python" -m pip install --quiet --disable-pip-version-check --no-deps --target build/adafruit \
            adafruit-circuitpython-tlc5947==1.3.23 adafruit-circuitpython-tlc59711==2.0.20
}
