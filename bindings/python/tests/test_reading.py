"""Each option of `read` reaches the reader. A warning that no test expects is an error."""

import gzip
import pickle
from datetime import date, datetime

import flowblock
import openpyxl
import pytest

pytestmark = pytest.mark.filterwarnings("error")

ORDERS = "job,family,saw,drill\ndoor,oak,4,2\nframe,pine,3,5\nsill,oak,1,6\n"
CHANGEOVERS = ",oak,pine\noak,0,7\npine,9,0\n"
DATED = "job,saw,drill,due\ndoor,1:30,20 min,03/04/2026\nframe,0:45,5 min,04/04/2026\n"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "shop").write_bytes(content.encode() if isinstance(content, str) else content)
        [instance] = flowblock.read(tmp_path / "shop", **options)
        return instance

    return read


def test_a_doubtful_column_is_a_warning_until_it_is_settled(read):
    sheet = "job,xq,saw,drill\na,48213,4,2\nb,48214,3,5\nc,48290,1,6\nd,48301,2,2\n"
    with pytest.warns(UserWarning, match="xq.*--column"):
        read(sheet)
    for columns in [{"xq": "ignore"}, {2: "ignore"}]:
        assert read(sheet, columns=columns).machine_names == ["saw", "drill"]
    assert read(sheet, columns={"xq": "time"}).machines == 3
    weighted = read(sheet, columns={"xq": "weight"})
    assert weighted.weights[0] == 48213
    assert "xq" in weighted.reading


def test_the_layout_turns_a_sheet(read):
    assert read("1,2,3\n9,5,7\n", layout="machine-rows").times.tolist() == [[1, 9], [2, 5], [3, 7]]


def test_an_encoding_and_gzip(read):
    sheet = "job,saw,drill\nдверь,4,2\nрама,3,5\n".encode("cp1251")  # noqa: RUF001
    assert read(gzip.compress(sheet), encoding="cp1251").job_names[0] == "дверь"


def test_a_unit_for_bare_numbers(read):
    instance = read("job,saw,drill\ndoor,90 min,2\nframe,30 min,1\n", unit="h")
    assert (instance.times.tolist(), instance.unit) == ([[90, 120], [30, 60]], "min")


@pytest.mark.parametrize("start", ["2026-04-02", date(2026, 4, 2), datetime(2026, 4, 2)])
def test_calendar_dates_count_from_the_plan_s_start(read, start):
    sheet = DATED.replace("2026\n", "2026 12:00\n")
    instance = read(sheet, plan_start=start, date_order="day-first")
    assert instance.due_dates.tolist() == [36 * 60, 60 * 60]
    stored = pickle.loads(pickle.dumps(instance))
    assert (stored, stored.unit, stored.plan_start) == (instance, "min", instance.plan_start)
    assert instance.plan_start.startswith("2026-04-02")


def test_dates_that_cannot_be_read_stop_only_the_objectives_that_need_them(read):
    with pytest.warns(UserWarning, match="due dates"):
        instance = read(DATED, date_order="day-first")
    assert flowblock.solve(instance, "neh").value == 50 + 155
    for call in [flowblock.solve, flowblock.Evaluator, flowblock.Beam]:
        with pytest.raises(ValueError, match="--plan-start"):
            call(instance, objective="tardiness")


def test_changeovers_from_a_second_file(read, tmp_path):
    (tmp_path / "changeovers.csv").write_text(CHANGEOVERS)
    instance = read(ORDERS, changeovers=tmp_path / "changeovers.csv")
    assert instance.families.tolist() == [0, 1, 0]
    assert instance.setups.tolist() == [[[0, 7], [9, 0]]] * 2


def test_a_workbook_with_its_sheets(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "orders.xlsx"
    sheets = {"March": ORDERS, "April": ORDERS.replace("4", "8"), "Cleaning": CHANGEOVERS}
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
    book.save(path)
    assert [instance.name for instance in flowblock.read(path)] == ["March", "April"]
    [april] = flowblock.read(path, sheet="April", changeover_sheet="Cleaning")
    assert (april.times[0].tolist(), april.setups[0].tolist()) == ([8, 2], [[0, 7], [9, 0]])
    with pytest.raises(ValueError, match="Washing"):
        flowblock.read(path, changeover_sheet="Washing")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"columns": {"saw": "dew"}}, "nearest is 'due'"),
        ({"columns": {"lathe": "time"}}, "lathe"),
        ({"encoding": "klingon"}, "encoding"),
        ({"unit": "furlong"}, "furlong"),
        ({"plan_start": "soon"}, "plan start"),
        ({"date_order": "day-frist"}, "day-first"),
        ({"changeovers": "a.csv", "changeover_sheet": "b"}, "not both"),
    ],
)
def test_a_bad_option_is_a_value_error(read, options, cause):
    with pytest.raises(ValueError, match=cause):
        read(ORDERS, **options)
