"""The former names, until front.py has changed."""

from .counting import FaceCounter
from .engine import OrderEngine
from .partition import Partition


class Catalogue(OrderEngine):
    def __init__(self, partition: Partition, counter: FaceCounter) -> None:
        self.partition, self.counter = partition, counter
