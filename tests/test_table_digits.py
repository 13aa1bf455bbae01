import numpy as np
import pytest

import frechetlab as fl

INF = np.inf


def printed(row, **options):
    return repr(fl.Table({"x": row}, **options)).splitlines()[1].split()[1:]


@pytest.mark.parametrize("unit", [1e-30, 1e-6, 1, 1e5, 1e30])
@pytest.mark.parametrize("offset", [1897, -1e6, 1e9, 1e13])
@pytest.mark.parametrize("columns", ["estimate lower upper", "median 2.5% 97.5%", "mode 5% 95%"])
def test_the_printed_numbers_give_back_the_interval(columns, offset, unit):
    values = unit * (offset + np.array([0.1234, -0.4321, 0.6789]))
    cells = printed(dict(zip(columns.split(), values, strict=True)))
    read = [float(cell.replace(",", "")) for cell in cells]
    assert np.abs(read - values).max() < 0.055 * unit


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ({"estimate": 1897.12345, "SE": 0.02305}, "1,897.123 0.02305"),
        ({"mean": 1e9 + 0.26, "SD": 1.0}, "1,000,000,000.3 1.000"),
        ({"lower": 1897.01, "upper": 1897.26}, "1,897.01 1,897.26"),
        ({"estimate": 1897.26, "lower": 1897.01, "upper": INF}, "1,897.26 1,897.01 inf"),
        ({"estimate": 1896.97, "lower": 1500.0, "upper": 1897.0}, "1,896.97 1,500 1,897.00"),
        ({"lower": 1.00001e-9, "upper": 1.00026e-9}, "1.00001e-09 1.00026e-09"),
        (
            {"median": 1897.12, "5%": 1897.01, "95%": 1897.26, "ESS": 2345.6, "R-hat": 1.00012},
            "1,897.12 1,897.01 1,897.26 2,346 1.000",
        ),
        # The rest need no more digits.
        ({"estimate": 4.01749, "lower": 2.7512, "upper": 5.4839}, "4.017 2.751 5.484"),
        ({"estimate": 1e-8, "lower": 1e-12, "upper": 0.3}, "1.000e-08 1.000e-12 0.3000"),
        ({"median": 2.0, "5%": 1.0, "95%": 3.0, "mean": 1e12}, "2.000 1.000 3.000 1.000e+12"),
        ({"estimate": 1897.12, "SE": "fixed"}, "1,897 fixed"),
        ({"estimate": 0.3, "lower": 0.3, "upper": 0.1 + 0.2}, "0.3000 0.3000 0.3000"),
        ({"estimate": 0.0, "lower": np.nan, "upper": INF}, "0.000 nan inf"),
        ({"median": 1897.12, "mean": 1897.13}, "1,897 1,897"),
        ({"90%": 1897.12, "95%": 1897.13}, "1,897 1,897"),
    ],
)
def test_only_an_estimate_and_its_limits_gain_digits(row, expected):
    assert printed(row) == expected.split()


def test_chosen_decimals_win():
    assert printed({"mean": 1897.123, "SD": 0.001}, decimals={"mean": 1})[0] == "1,897.1"


def test_a_report_separates_a_location_from_its_limits():
    sample = fl.Sample.complete(fl.Gumbel(1897, 0.1).rvs(30, rng=1))
    found = fl.analyse(fl.Gumbel, sample, replicates=0)
    (line,) = (line for line in repr(found).splitlines() if line.startswith("location"))
    _, estimate, _, lower, upper = line.replace(",", "").split()
    assert float(lower) < float(estimate) < float(upper)
    assert f"<td>1,{upper[1:]}</td>" in found._repr_html_()
