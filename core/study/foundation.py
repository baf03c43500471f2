"""Placeholder."""

from shaftline.core.study.fields import Section


class Foundation(Section):
    pass


class Resin(Section):
    pass
