"""Placeholder."""

from shaftline.core.study.fields import Section


class Sensitivity(Section):
    pass
