#!/usr/bin/env bash
# Install the last commit from its git URL, on the newest Python that we support and with the newest
# libraries, and take the tour there. That Python is $NEWEST_PYTHON, or one on the PATH, or else
# comes from conda-forge by micromamba.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

version=$("${PYTHON:-python3}" -c 'from tools.install import *; print(supported_pythons()[-1])')
python=${NEWEST_PYTHON:-python$version}
if ! "$python" -c '' 2> /dev/null; then
  if ! command -v micromamba > /dev/null; then
    echo "This needs Python $version: name it in NEWEST_PYTHON, or install micromamba" >&2
    exit 1
  fi
  MAMBA_ROOT_PREFIX=$scratch/mamba \
    micromamba create --quiet --yes --prefix "$scratch/python" --channel conda-forge "python=$version"
  python=$scratch/python/bin/python
fi

# A clone of our own, since git may refuse a checkout that is shallow or another user's.
git init --quiet "$scratch/repository"
git -c safe.directory="$PWD" archive HEAD | tar -x -C "$scratch/repository"
git -C "$scratch/repository" add --all --force
git -C "$scratch/repository" -c user.name=CI -c user.email=ci@robot-dancer.invalid \
  commit --quiet --message "What is checked"

"$python" -m venv "$scratch/venv"
"$scratch/venv/bin/pip" install --quiet "robot-dancer[devices] @ git+file://$scratch/repository"
"$scratch/venv/bin/pip" freeze | grep -iE '^(av|mujoco|numba|numpy|scipy)='
"$scratch/venv/bin/python" -m tests.tour --with-ros
