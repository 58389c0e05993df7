"""Strategies that guide any local search by the distances between its solutions."""

from kempe.guided.evolution import Breeder
from kempe.guided.portfolio import minimize
from kempe.guided.stepper import LocalSearch
from kempe.guided.strategies import dgls, evo_div, ts_div, ts_int
from kempe.guided.walker import Visit

__all__ = ["Breeder", "LocalSearch", "Visit", "dgls", "evo_div", "minimize", "ts_div", "ts_int"]
