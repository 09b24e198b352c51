"""Laguerre's family, as one of several."""

from laguerre_lab.references.definition import Definition
from laguerre_lab.references.laguerre.rules import RULE_ORACLE
from laguerre_lab.references.laguerre.sweep import RECURRENCE
from laguerre_lab.references.laguerre.values import ORACLE

LAGUERRE = Definition("laguerre", RULE_ORACLE.parameters, RECURRENCE, ORACLE, RULE_ORACLE)
