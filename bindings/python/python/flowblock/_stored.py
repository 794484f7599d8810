"""What pickles call to open. They name these functions, which must stay where they are."""

from typing import Any

from numpy.typing import ArrayLike

from . import _flowblock
from ._flowblock import Evaluator, Instance, Move, Population

VERSION = 1


def _check(version: int) -> None:
    if version != VERSION:
        raise ValueError(f"the pickle has version {version}, and this release reads {VERSION}")


def instance(version: int, numbers: Instance, about: dict[str, Any]) -> Instance:
    _check(version)
    return _flowblock.described(numbers, about)


def evaluator(
    version: int, instance: Instance, objective: str, backend: str, sequence: ArrayLike
) -> Evaluator:
    _check(version)
    opened = Evaluator(instance, objective, backend=backend)
    opened.set_sequence(sequence)
    return opened


def population(
    version: int,
    instances: list[Instance],
    objective: str,
    backend: str,
    sequences: list[list[int]],
) -> Population:
    _check(version)
    opened = Population(instances, objective, backend=backend)
    for member, sequence in enumerate(sequences):
        opened.set_sequence(member, sequence)
    return opened


def move(version: int, kind: str, numbers: list[int]) -> Move:
    _check(version)
    opened: Move = getattr(Move, kind)(*numbers)
    return opened
