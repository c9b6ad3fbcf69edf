"""Figures, tables, verdicts and an HTML report from the results of `elastica run`."""

from .html_report import report
from .outputs import plot

__all__ = ["plot", "report"]
