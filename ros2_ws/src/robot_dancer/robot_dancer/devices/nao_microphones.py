"""A released import path for `robot_dancer.devices.nao.microphones`."""

from robot_dancer.devices.nao.microphones import NaoMicrophones

__all__ = ["NaoMicrophones"]
