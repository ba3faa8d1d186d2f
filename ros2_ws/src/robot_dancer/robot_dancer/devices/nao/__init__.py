"""A real NAO, over the qi protocol."""

from robot_dancer.devices.nao.driver import Nao

__all__ = ["Nao"]
