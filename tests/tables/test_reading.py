"""Files as people save them give the same values as a clean one."""

import zipfile

import openpyxl
import pandas as pd
import pytest

from humops_lite import TableError, solve_table
from humops_lite.tables import sheets
from humops_lite.tables.columns import Column
from humops_lite.tables.request import Request

COLUMNS = (
    Column("drug", "name", kind="text"),
    Column("daily_demand", "units a day"),
    Column("waste_share", "share wasted", kind="fraction", default=0.0),
)
CLEAN = "drug,daily_demand,waste_share\nCéfazoline,1250.5,0.05\nNA,3,0.1\n"
VALUES = [["Céfazoline", "NA"], [1250.5, 3], [0.05, 0.1]]


@pytest.fixture
def read(tmp_path):
    def read(content, **settings):
        if isinstance(content, str | bytes):
            data = content.encode() if isinstance(content, str) else content
            (content := tmp_path / "drugs.csv").write_bytes(data)
        request = Request(content, COLUMNS, settings)
        table = request.table()
        values = [table[column.name] for column in COLUMNS]
        table.check()
        return values, " ".join(request.notes)

    return read


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(c)
            for c in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")
        ),
        *(CLEAN.replace(",", separator) for separator in (";", "\t", "|", " , ")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", ",,\n\n,,,,\n")),
        CLEAN.replace("é", "e\N{COMBINING ACUTE ACCENT}"),
        "```\n" + CLEAN.replace("share\n", "share\n,units/day,%\n") + "```",
        CLEAN.replace("NA", "\x1b[1mNA\x1b[0m\x00"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Stock list, 2024\n\n" + CLEAN + "Total,1253.5,\nSource: the stores\n",
        "Drug; Daily Demand (units) ;WASTE-SHARE\nCéfazoline;1.250,5;5%\nNA;3;0,1",
        'ward,wasteShare,drug,daily_demand\nA,5%,Céfazoline,"1,250.50"\nB,10%,NA,3',
    ],
)
def test_same_values_however_saved(read, content):
    assert read(content)[0] == VALUES


def test_workbook_and_dataframe(read, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("stock")
    for row in [["A title"], [], [None, *(c.name for c in COLUMNS)]]:
        sheet.append(row)
    for row in zip(*VALUES, strict=True):
        sheet.append([None, *row])
    book.save(tmp_path / "drugs.xlsx")
    assert read(tmp_path / "drugs.xlsx")[0] == VALUES
    frame = pd.DataFrame(dict(zip((c.name for c in COLUMNS), VALUES, strict=True)))
    assert read(frame)[0] == read(frame.set_index("drug"))[0] == VALUES


def test_whatever_is_left_out_or_assumed_is_told(read):
    content = "Title\ndrug,daily_demand,ward\nCéfazoline,1,A\nTotal,1,\n"
    notes = read(content.encode("cp1252"))[1]
    for words in ("row 1 (above", "row 4 (a total)", "not used: ward", "encoding="):
        assert words in notes


def test_bad_cells_are_reported_together(read):
    with pytest.raises(TableError) as caught:
        read("drug,daily_demand,waste_share\nA,ten,5\n\nB,,0\nC,-1,0\nD,1,250,0")
    where = [fault.partition(":")[0] for fault in caught.value.faults]
    assert where == [
        *("Row 2, column daily_demand", "Row 2, column waste_share"),
        *("Row 4, column daily_demand", "Row 5, column daily_demand"),
        *("Row 6", "Row 6, column waste_share"),
    ]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('drug,daily_demand\nA,"1,250"', "decimal=point"),
        ("drug;daily_demand\nA;1.250", "decimal=comma"),
        ("drug\tdaily_demand\nA\t1.250", "decimal=comma"),
        ("drug,daily_demand,waste_shar\nA,1,0.5", "Did you mean 'waste_share'"),
        ("drug,demand\nA,1", "If it is 'demand', say so"),
        ("drug,daily_demand,Daily demand\nA,1,2", "both"),
        ("drug,daily_demand\nA,5%", "percentage"),
        ("drug,daily_demand\nA,$5\nB,€5", "mixes currencies"),
        ('drug,daily_demand,waste_share\n"A,1,0\nB,2,0\nC",3,0', "not closed"),
        ("drug,daily_demand\nАспирин,1".encode("cp1251"), "set encoding"),  # noqa: RUF001
        ("drug,daily_demand\n", "no rows"),
        ("", "empty"),
        (b"PK\x03\x04 and no more", "not a workbook"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a text file"),
    ],
)
def test_refusal_names_the_cause(read, content, words):
    with pytest.raises(TableError, match=words):
        read(content)


def test_settings_settle_doubts_and_fill_only_what_is_lacking(read):
    content = "drug;daily_demand\nЙод;1.250\nB;".encode("cp1251")  # noqa: RUF001
    values, notes = read(content, encoding="cp1251", decimal="comma", daily_demand="7")
    assert values[:2] == [["Йод", "B"], [1250, 7]] and "fills blanks only" in notes
    with pytest.raises(TableError, match="Did you mean 'decimal'"):
        read(CLEAN, decimals="comma")


def test_oversized_files_are_refused(read, tmp_path, monkeypatch):
    with (big := tmp_path / "big.csv").open("wb") as file:
        file.truncate(sheets.MOST_BYTES + 1)
    with pytest.raises(TableError, match="above the limit"):
        read(big)
    monkeypatch.setattr(sheets, "_MOST_UNPACKED_BYTES", 1000)
    with zipfile.ZipFile(
        packed := tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED
    ) as book:
        book.writestr("sheet.xml", " " * 1001)
    with pytest.raises(TableError, match="unpacked size"):
        read(packed)


def test_one_name_spelt_in_two_ways_is_not_taken_for_two(tmp_path):
    path = tmp_path / "long.csv"
    path.write_text("year,region,demand\n1,Niger,5\n2,NIGER,7\n")
    with pytest.raises(TableError, match="Niger, NIGER look like one name"):
        solve_table("airlift", path, budget=9, surface_cost=1, air_cost=2)


def test_a_code_page_that_partly_passes_for_utf_8_is_refused(tmp_path):
    path = tmp_path / "chinese.csv"
    path.write_bytes(f"year,{'好慈剧尘' * 4}\n1,5\n2,7\n".encode("gbk"))
    with pytest.raises(TableError, match="encoding"):
        solve_table("airlift", path, budget=9, surface_cost=1, air_cost=2)
