import numpy as np
import pytest

from shaftline.workflow.presentation.cells import across_the_page
from shaftline.workflow.presentation.formatting import margin_text
from shaftline.workflow.presentation.table import Band, Mark, Table


def column(*values, decimals=None):
    (grid,) = across_the_page(
        Table("", ["a"], [[value] for value in values], decimals=decimals or {})
    )
    return [cell.text.replace("\N{MINUS SIGN}", "-") for (cell,) in grid.rows]


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ((215.3512, 47.4949), ["215.4", "47.5"]),
        ((865.0, 13589.0), ["865", "13589"]),
        ((1.5, 2), ["1.5", "2.0"]),
        ((27334.0, 0.0025), ["27334", "0.0025"]),
        ((-1e-13, 1.25), ["0.00", "1.25"]),
        ((2.5e-7, 3e-7), ["2.50e-07", "3.00e-07"]),
        ((np.float32(0.5), np.int64(3), np.nan, None), ["0.5", "3.0", "", ""]),
        ((True, np.False_, "1e5"), ["yes", "no", "1e5"]),
        ((Mark(1.23456, "bad"), 2.0), ["1.235", "2.000"]),
    ],
)
def test_a_column_shares_its_decimals_unless_that_loses_a_number(values, texts):
    assert column(*values) == texts


def test_decimals_can_be_asked_for():
    assert column(1.0, -0.0001, decimals={"a": 2}) == ["1.00", "0.00"]


def test_a_failure_is_never_rounded_to_a_pass():
    assert float(margin_text(-2e-5)) == -2e-5
    assert margin_text(2e-5) == "0.000"


def test_a_wide_table_goes_on_below_with_its_first_column_and_its_bands():
    names = [f"bearing_{n}" for n in range(60)]
    parts = across_the_page(Table("", ["Row", *names], [Band("band"), ["first", *range(60)]]))
    assert len(parts) > 5
    assert all(part.rows[0] == Band("band") and part.rows[1][0].text == "first" for part in parts)
    shown = {
        header.text: cell.text
        for part in parts
        for header, cell in zip(part.headers[1:], part.rows[1][1:], strict=True)
    }
    assert shown == {name: str(n) for n, name in enumerate(names)}
