import matplotlib
import numpy as np
import pytest

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.workflow.analyses.alignment import elevation as shaft
from shaftline.workflow.analyses.alignment import limits
from shaftline.workflow.analyses.alignment.curves import VERTICAL, along_the_shaft
from shaftline.workflow.presentation import style
from shaftline.workflow.presentation.formatting import text_width
from support import shipped, study_of


def sample(name="a"):
    with style.canvas(style.COLUMN, 50) as figure:
        figure.subplots().semilogy([1, 2], [1, 1000], label=style.label(name), **style.line(1))
        style.legend(figure)
    return figure


def on_paper(axes, x, y):
    """In mm."""
    return axes.transData.transform((x, y)) / axes.figure.dpi * 25.4


@pytest.mark.parametrize(
    ("kind", "start"), [("svg", b"<?xml"), ("pdf", b"%PDF"), ("png", b"\x89PNG")]
)
def test_saving_gives_the_same_bytes_and_no_warning_for_a_missing_glyph(
    kind, start, tmp_path, recwarn
):
    first, second = tmp_path / f"first.{kind}", tmp_path / f"second.{kind}"
    style.save(sample("船"), first)
    style.save(sample("船"), second)
    assert first.read_bytes() == second.read_bytes()
    assert first.read_bytes().startswith(start)
    assert sorted(tmp_path.iterdir()) == [first, second]
    assert not [each for each in recwarn if "Glyph" in str(each.message)]


def test_an_unknown_format_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.svg, \.pdf or \.png"):
        style.save(sample(), tmp_path / "figure.doc")


def test_the_users_own_settings_neither_act_nor_change():
    plain = style.inline_svg(sample(), "key")
    with matplotlib.rc_context({"font.size": 30, "axes.facecolor": "black"}):
        before = dict(matplotlib.rcParams.copy().items())
        assert style.inline_svg(sample(), "key") == plain
        assert dict(matplotlib.rcParams.copy().items()) == before


@pytest.mark.parametrize("name", ["$x$", r"$\nonsense{$", "_aft", "<b>&amp;", "船尾"])
def test_a_name_reaches_the_legend_as_typed(name, read):
    texts = read(style.inline_svg(sample(name), "key")).texts("text")
    assert name in [text.strip("\N{ZERO WIDTH SPACE}") for text in texts]
    assert {"10", "1000"} <= set(texts)


def test_a_long_name_keeps_both_its_ends():
    short = style.label("laden, hot, in a following sea, number 12", 20)
    assert short.startswith("laden")
    assert short.endswith("12")
    assert text_width(short) <= 20


def test_a_dense_layer_is_saved_as_pixels():
    with style.canvas(style.COLUMN, 50) as figure:
        figure.subplots().scatter(*np.random.default_rng(0).random((2, 5000)))
    svg = style.inline_svg(figure, "key")
    assert svg.count("<image") == 1
    assert svg.count("<use") < 50


def test_the_shaft_has_one_scale_along_and_across():
    segments = [{"length_mm": 8000, "aft_diameter_mm": 400}]
    study = study_of(shaft={"segments": segments}, bearings={"a": {"x_mm": 0}, "b": {"x_mm": 7000}})
    (axes,) = shaft.drawing(Batch(study)).axes
    outline = axes.collections[0].get_paths()[0].get_extents()
    long, thick = on_paper(axes, *outline.max) - on_paper(axes, *outline.min)
    assert long / thick == pytest.approx(8000 / 400)


def test_the_drawing_of_sixty_bearings_names_them_all(awkward_line):
    study = awkward_line(bearings=60, conditions=1)
    figure = shaft.drawing(Batch(study))
    named = {text.get_text() for axes in figure.axes for text in axes.texts}
    assert {style.label(name, 20) for name in study.bearings} <= named
    assert figure.get_figheight() * 25.4 <= 215


def test_curves_stand_under_their_place_on_the_shaft_and_show_the_beam_formula():
    # A weightless span with a load at its middle: moment P L / 4, deflection P L^3 / (48 E I).
    segments = [{"length_mm": 4000, "aft_diameter_mm": 200, "medium": "weightless"}]
    study = study_of(
        shaft={"segments": segments, "youngs_modulus_MPa": 2e5, "shear_coefficient": "none"},
        loads={"wheel": {"x_mm": 2000, "weight_kN": 10}},
        bearings={"a": {"x_mm": 0}, "b": {"x_mm": 4000}},
    )
    top, *panels = along_the_shaft(Batch(study), "linear", ["rest"], VERTICAL).axes
    drawn = {a.get_ylabel(): a.get_legend_handles_labels()[0][0].get_xydata() for a in panels}
    sag = 1e4 * 4000**3 / (48 * 2e5 * np.pi * 200**4 / 64)
    assert min(drawn["Deflection\n(mm)"], key=lambda at: at[1]) == pytest.approx([2, -sag])
    assert max(drawn["Moment\n(kNm)"], key=lambda at: at[1]) == pytest.approx([2, 10])
    assert [on_paper(a, 3, 0)[0] for a in panels] == pytest.approx([on_paper(top, 3, 0)[0]] * 5)


def test_the_names_under_solins_engine_keep_their_order():
    (axes,) = shaft.drawing(Batch(shipped("solin/published.yaml"))).axes
    below = sorted((text.get_position(), text.get_text()) for text in axes.texts)
    assert [name for (_, y), name in below if y < 0] == list(
        shipped("solin/published.yaml").bearings
    )


def test_the_flange_diagram_has_moment_across_and_shear_up():
    (axes,) = limits.flange([(9, 0), (0, 15), (-9, -9)], {"cold": (2.0, -3.0)}).axes
    assert axes.lines[0].get_xydata().tolist() == [[2, -3]]
    assert "moment" in axes.get_xlabel()
