"""The former name, until front.py has changed."""

from ..faces import partition
from .condensed import CondensedOrder


class Partition(partition.Partition):
    @property
    def skeleton(self) -> CondensedOrder:
        return self.order
