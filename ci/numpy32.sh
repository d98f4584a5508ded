#!/usr/bin/env bash
# Runs the tests of the models and of `check` on a 32-bit Python, whose NumPy has a Raspberry Pi's 32-bit default integer.
# NumPy 2, which Debian has from 13 on, is the stricter test.
# Debian's i386 packages are unpacked into build/, so nothing is installed. Arguments go to pytest.
source "$(dirname "$0")/common.sh"

home=$PWD/build/i386
root=$home/root
if [ ! -d "$root" ]; then
    if [ "$(uname -m)" != x86_64 ] || ! grep -qx ID=debian /etc/os-release; then
        echo "make test32 needs Debian on x86-64, which a container of debian:13 provides" >&2
        exit 2
    fi
    echo "Unpacking Debian's 32-bit Python and NumPy into build/i386"
    mkdir -p "$home"/{lists,cache/archives}/partial
    : >"$home/status"
    apt=(apt-get -qq -o APT::Architecture=i386 -o APT::Architectures=i386 -o Debug::NoLocking=1
        -o "Dir::State::lists=$home/lists" -o "Dir::State::status=$home/status" -o "Dir::Cache=$home/cache")
    # Another vendor's repository may have nothing for i386.
    "${apt[@]}" update >"$home/apt.log" 2>&1 || true
    "${apt[@]}" install -y --download-only --no-install-recommends python3-numpy
    for package in "$home"/cache/archives/*.deb; do dpkg -x "$package" "$root.partial"; done
    mv "$root.partial" "$root"
fi

# Only packages of plain Python can be taken from .venv.
packages=$("$python" -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
mkdir -p "$home/packages"
for name in pytest _pytest py.py pluggy iniconfig packaging pygments vcd; do
    ln -sfn "$packages/$name" "$home/packages/$name"
done

# A test may start Python again, so it gets a name that works.
libraries=$root/usr/lib/i386-linux-gnu
loader=("$(find "$root/" -type f -name ld-linux.so.2)" --argv0 "$home/python"
    --library-path "$root/lib/i386-linux-gnu:$libraries:$libraries/blas:$libraries/lapack" "$root/usr/bin/python3")
printf '#!%s\nexec %s "$@"\n' "$BASH" "${loader[*]@Q}" >"$home/python"
chmod +x "$home/python"

[ $# -gt 0 ] || set -- models/tests tb/tests/{capture,diagnosis,report}
# With nothing on the PATH, the tests that need GTKWave, sigrok or a simulator are skipped.
PATH=$home/packages PYTHONHOME=$root/usr PYTHONPYCACHEPREFIX=$home/bytecode OPENBLAS_NUM_THREADS=1 \
    PYTHONPATH=$PWD/models:$PWD/tb:$root/usr/lib/python3/dist-packages:$home/packages \
    "$home/python" -m pytest -q -p no:cacheprovider "$@"
