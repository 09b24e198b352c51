"""The families that the commands offer."""

from laguerre_lab.harness.families.laguerre.record import LAGUERRE

DEFAULT_FAMILY = LAGUERRE
