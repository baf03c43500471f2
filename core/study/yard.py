"""Placeholder."""

from shaftline.core.study.fields import Section


class Flange(Section):
    pass


class Yard(Section):
    pass
