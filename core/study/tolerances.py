"""Placeholder."""

from shaftline.core.study.fields import Section


class Robustness(Section):
    pass


class Tolerance(Section):
    pass
