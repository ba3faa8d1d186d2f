#!/usr/bin/env bash
# Build Windows' own Python in build/wine, install the project with its pip, and take the tour.
# This tries the code's Windows paths, and not Windows' devices. It needs micromamba, uv, and
# Debian's wine, wine64, gcc-mingw-w64-x86-64-win32 and iproute2.
set -euo pipefail
cd "$(dirname "$0")/../.."
for program in micromamba uv wine x86_64-w64-mingw32-gcc ip; do
  command -v $program > /dev/null || { echo "$program is missing; see the top of $0" >&2; exit 1; }
done

# The last Python whose monotonic clock is coarse on Windows.
version=3.12
folder=$PWD/build/wine
python=$folder/python
export WINEPREFIX=$folder/prefix WINEDEBUG=-all
export WINEDLLOVERRIDES='mscoree=;mshtml=;winedbg.exe=;ucrtbase=n,b'

download() {
  if [ ! -e "$python/bcryptprimitives.dll" ]; then
    rm -rf "$python"
    # conda-forge's build brings Microsoft's C runtime.
    micromamba create --quiet --yes --prefix "$python" --platform win-64 --channel conda-forge \
      python=$version
    rm -rf "${python:?}/lib"  # pip, laid out for Linux; to Windows it is the same folder as Lib
    rm "$python/DLLs/_wmi.pyd"  # Wine 8 lacks the call behind it, and Python can do without
    x86_64-w64-mingw32-gcc -shared tools/wine/bcryptprimitives.c -o "$python/bcryptprimitives.dll"
  fi
  install=(uv pip install --quiet --python .venv/bin/python --python-version "$version"
    --python-platform x86_64-pc-windows-msvc --only-binary :all:)
  "${install[@]}" --target "$python/Lib/site-packages" --constraint pins/install.txt \
    --requirement pyproject.toml --extra camera pip
  # Wine 8 lacks this call too, and shutil has another way.
  echo 'import _winapi; vars(_winapi).pop("CopyFile2", None)' > "$python/Lib/site-packages/wine.pth"
  # Wine has no network, so its pip finds the build's tools and the pose models in a folder.
  fetch=(.venv/bin/pip download --quiet --dest "$folder/wheels" --only-binary :all:)
  "${fetch[@]}" --platform win_amd64 --constraint pins/build.txt scikit-build-core cmake ninja
  "${fetch[@]}" --platform manylinux_2_28_x86_64 --python-version 3.11 --no-deps \
    "$(.venv/bin/python -c 'from robot_dancer.devices.camera.models import *; print(PACKAGE)')"
}

# Python under Wine 8 cannot have a file or a terminal as a standard stream.
windows() { true | wine "$@" 2>&1 | cat; }

try() {
  ip link set lo up
  trap 'wineserver --kill || true' EXIT
  [ -e "$WINEPREFIX/system.reg" ] || windows winecfg -v win10
  for name in $(compgen -e PIP_); do unset "$name"; done
  export PIP_NO_INDEX=1 PIP_FIND_LINKS=Z:$folder/wheels PYTHONIOENCODING=utf-8 LC_ALL=C.UTF-8
  windows "$python/python.exe" -m pip install --quiet --no-warn-script-location '.[camera]'
  windows "$python/python.exe" -m tests.tour
}

if [ "${1:-}" = try ]; then
  try
else
  download
  unshare --net --map-root-user tools/wine/run.sh try
fi
