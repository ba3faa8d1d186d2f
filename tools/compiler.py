"""Whether this machine can compile our ROS messages; as a program, it exits with 1 if not."""

import os
import shlex
import subprocess
import sys
import sysconfig


def _compiles(variable: str, usual: str, language: str, header: str) -> bool:
    compiler = shlex.split(os.environ.get(variable) or usual)
    include = f"-I{sysconfig.get_path('include')}"
    try:
        attempt = subprocess.run(
            [*compiler, include, "-E", "-x", language, "-"],
            input=f"#include <{header}>\n".encode(),
            capture_output=True,
        )
    except OSError:
        return False
    return not attempt.returncode


def can_compile() -> bool:
    """Tell whether there are compilers for C and C++, and this Python's headers."""
    return _compiles("CC", "cc", "c", "Python.h") and _compiles("CXX", "c++", "c++", "cstddef")


if __name__ == "__main__":
    sys.exit(not can_compile())
