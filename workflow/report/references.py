"""The works that a report cites by author and year, in full."""

from collections.abc import Sequence

from shaftline.workflow.presentation.blocks import Facts, Paragraph, Section

_WORKS = {
    "Bugarin (2023)": "Tino Bugarin, “Dimenzioniranje, proračun i validacija statvenog polimernog "
    "ležaja”, University of Split, 2023.",
    "Buotic (2024)": "Karlo Buotić, “Temeljenje brodskih strojeva na podlozi od umjetne smole”, "
    "University of Split, 2024.",
    "Orsulic and Covo (1999)": "Marijo Oršulić and Petar Čovo, “Provjera centracije niza vratila "
    "u radnim uvjetima” (Control of the shaft line alignment under working conditions), 1999.",
    "Sitic (2024)": "Ivan Šitić, “Izbor statvenog kliznog ležaja vratilnog voda brodskog porivnog "
    "sustava”, University of Split, 2024.",
}
_SECOND_HAND = (
    "Class rules are taken as these works, or summaries, quote them. Check each limit against the "
    "rules that apply to the ship."
)


def section(sections: Sequence[Section]) -> list[Section]:
    text = repr(sections)
    cited = [(short, full) for short, full in _WORKS.items() if short in text]
    return (
        [Section("Works cited", [Facts(cited), Paragraph(_SECOND_HAND)], appendix=True)]
        if cited
        else []
    )
