"""An inspector with nothing but the register: reads accepted entries, and objects to any that is unsafe.

It imports nothing from the interlock and never sees its state, so a mistake there is not repeated here.
"""

from tests.interlock.proof.observer.amendments import Amendments
from tests.interlock.proof.observer.authority import Authority
from tests.interlock.proof.observer.hazards import Hazards
from tests.interlock.proof.observer.notebook import HALF_HOUR, Unsafe, require
from tests.interlock.proof.observer.running import Running
from tests.interlock.proof.observer.warnings import Warnings
from tests.interlock.proof.observer.works import Works

__all__ = ["HALF_HOUR", "Observer", "Unsafe", "require"]


class Observer(Warnings, Works, Authority, Running, Hazards, Amendments):
    pass
