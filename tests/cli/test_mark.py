"""A week's marking, on made-up classes."""

import csv
import io
import json
import stat
import zipfile

import nbformat
import pytest
from click.testing import CliRunner
from nbclient import NotebookClient

from humops_lite.cli import chapters, main
from humops_lite.teaching.marking import submissions
from tests import classes
from tests.notebooks import TAUGHT, chapter_of, worked

CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,hw1 (41),Current Score
,,,,,Manual Posting,
    Points Possible,,,,,22.00,(read only)
"García, Ana María",701,1042,agarcia,S1,,
"Student, Two",702,1043,stwo,S1,,
"Student, Three",703,1044,sthree,S2,,
"Student, Test",799,,x,S1,,
"""
WORKSHEET = """\ufeffIdentifier,Full name,Email address,Status,Grade,Maximum Grade,\
Grade can be changed,Last modified (submission),Last modified (grade)
Participant 83,Ana García,ana@example.org,Submitted,,"100,00",Yes,-,-
Participant 84,Student Two,two@example.org,No submission,,"100,00",Yes,-,-
"""
PARTICIPANTS = "First name,Last name,ID number,Email address\nAna,García,1042,a@x.org\n"


def humops(*words):
    return CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


def work(typed, **options):
    return classes.saved("perishable", "hw1", typed, **options)


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def rows(path):
    return list(csv.reader(io.StringIO(path.read_text("utf-8-sig"))))


@pytest.fixture
def mark(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def mark(roster, files, *options, chapter=6):
        (tmp_path / "class.csv").write_text(roster, encoding="utf-8")
        if isinstance(files, bytes):
            (tmp_path / "in").write_bytes(files)
        for name, content in files.items() if isinstance(files, dict) else []:
            (tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "in" / name).write_bytes(content)
        given = ("--roster", "class.csv", "--chapter", chapter, "--assignment", "hw1")
        result = humops("mark", "in", *given, "-o", "grades.csv", *options)
        if result.exit_code:
            return result.output
        header, *table = rows(tmp_path / "grades.csv")
        return {row[0]: dict(zip(header, row, strict=True)) for row in table}

    return mark


def test_each_question_is_marked_and_explained(mark, tmp_path):
    files = {
        "a.ipynb": work("Ana García"),
        "b.ipynb": work(17, wrong=["level", "share_lost"]),
        "c.ipynb": work(18, wrong=["level"]),
    }
    grades = mark("García, Ana\n17\n18\n", files)
    assert [g["score"] for g in grades.values()] == ["11", "9", "10"]
    assert list(grades["17"])[:4] == ["student", "score", "out_of", "flags"]
    lost = [title for title, point in grades["17"].items() if point == "0"]
    assert lost == ["step_2_share_lost", "exercise_2_level"]
    assert not any(g["flags"] for g in grades.values())

    own = classes.exercises_for("perishable", student=17, assignment="hw1").level
    feedback = (tmp_path / "grades_feedback/students/17.html").read_text("utf-8")
    assert f"The answer is {own.solve(**own.figures):,.6g}" in feedback
    assert next(iter(own.mistakes))[:20] in feedback
    summary = (tmp_path / "grades_feedback/class.html").read_text("utf-8")
    assert '<td>2</td><td class="label">exercise 2' in summary


def test_each_kind_of_trouble_is_flagged_and_stops_nothing(mark):
    def altered(records):
        records[-1]["figures"]["cents"] = 0
        return records

    files = {
        "101.ipynb": work(101),
        "102.ipynb": work(101),
        "103.ipynb": work(None),
        "104.ipynb": json.dumps(classes.blank("perishable", "hw1")).encode(),
        "105.ipynb": work(105)[:999],
        "106.ipynb": work(106),
        "106 (2).ipynb": work(106, change=lambda records: records[:3]),
        "107.ipynb": classes.saved("perishable", "hw2", 107),
        "108.ipynb": work(108, change=altered),
        "109.ipynb": work(109, change=lambda records: records[:-1]),
        "110.ipynb": work(110, change=lambda rs: [r | {"format": 2} for r in rs]),
        "111.ipynb": b"[" * 100_000,
        "112.pdf": b"%PDF",
        "113.ipynb": chapter_of("perishable").read_bytes(),
        "114.ipynb": work("a nickname"),
        ".ipynb_checkpoints/101-checkpoint.ipynb": work(101),
        "unknown.ipynb": work(999),
    }
    grades = mark("\n".join(map(str, range(101, 116))), files)
    found = [(g["score"], g["flags"]) for g in grades.values()]
    assert found == [
        ("11", ""),
        ("5", "another student's figures: 101 (6 right, not counted)"),
        ("5", "no name typed"),
        ("0", "unrun"),
        ("0", "damaged: 105.ipynb is unreadable"),
        ("11", "duplicate: 2 notebooks, 106.ipynb was marked"),
        ("0", "wrong notebook: perishable, assignment hw2"),
        ("10", "altered figures"),
        ("10", "unrun: exercise 7"),
        ("0", "damaged: 110.ipynb is from a later release: upgrade humops_lite"),
        ("0", "damaged: 111.ipynb is unreadable"),
        ("0", "damaged: 112.pdf is not a notebook"),
        ("0", "wrong notebook: not the graded copy for hw1"),
        (
            "5",
            "typed a name that is not on the roster: a nickname (6 right, not counted)",
        ),
        ("0", "missing"),
    ]


@pytest.mark.parametrize("value", [None, [], {"a": 1}, "\ud800", 1e999, 10**400, True])
def test_no_value_in_a_record_stops_the_marking(mark, value):
    fields = ("student", "figures", "answer", "question", "verdict", "assignment")
    files = {
        f"{n}.ipynb": work(n, change=lambda rs, f=field: [r | {f: value} for r in rs])
        for n, field in enumerate(fields, start=101)
    }
    grades = mark("\n".join(map(str, range(101, 107))), files)
    assert grades["103"]["score"] == "5" and len(grades) == 6


def test_canvas_there_and_back(mark, tmp_path):
    files = {
        "garcaanamara_701_5512_06_perishable.ipynb": work("ana garcia"),
        "studenttwo_LATE_702_5513_06_perishable-1.ipynb": work("stwo", wrong=["level"]),
    }
    grades = mark(CANVAS, zipped(files), "--upload", "canvas.csv")
    assert [g["flags"] for g in grades.values()] == ["", "", "missing"]
    assert rows(tmp_path / "canvas.csv") == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "hw1 (41)"],
        ["    Points Possible", "", "", "", "", "22.0"],
        ["García, Ana María", "701", "1042", "agarcia", "S1", "22"],
        ["Student, Two", "702", "1043", "stwo", "S1", "20"],
        ["Student, Three", "703", "1044", "sthree", "S2", ""],
    ]


@pytest.mark.parametrize(
    "name",
    [
        "Ana García_83_assignsubmission_file_/06_perishable.ipynb",
        "Ana García_83_assignsubmission_file_06_perishable.ipynb",
    ],
)
@pytest.mark.parametrize(
    ("roster", "row"),
    [
        (WORKSHEET, ["Participant 83", "Ana García", "90.91", "100.0", ""]),
        (PARTICIPANTS, ["a@x.org", "10"]),
    ],
)
def test_moodle_there_and_back(mark, tmp_path, name, roster, row):
    archive = zipped({name: work("García, Ana", wrong=["rent"])})
    assert mark(roster, archive, "--upload", "up.csv")["Ana García"]["score"] == "10"
    assert rows(tmp_path / "up.csv")[1] == row


def test_a_file_name_says_whose_it_is_even_with_a_friends_number(mark):
    files = {"studenttwo_702_1_a.ipynb": work(1042), "Three Student.ipynb": work(1042)}
    _, two, three = mark(CANVAS, files).values()
    for grade in (two, three):
        assert grade["flags"].startswith("another student's figures: García")


def test_students_text_stays_text_and_no_code_runs(mark, tmp_path):
    memo = "<script>alert(1)</script> Order every 18 days. " * 3
    notebook = json.loads(work("=1+1 x", memo=memo))
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            cell["source"] = "open('ran', 'w')"
    files = {
        "a.ipynb": json.dumps(notebook).encode(),
        "b.ipynb": work("../b", memo=memo),
    }
    grades = mark("=1+1 x\n../b\n", files)
    assert grades["'=1+1 x"]["flags"] == "duplicate memo: ../b"
    page = (tmp_path / "grades_feedback/memos.html").read_text("utf-8")
    assert "<script" not in page and "&lt;script&gt;" in page
    assert "Weighs the saving" in page and not (tmp_path / "ran").exists()
    written = {p.name for p in (tmp_path / "grades_feedback/students").iterdir()}
    assert written == {"1_1_x.html", "b.html"}


def link():
    entry = zipfile.ZipInfo("a.ipynb")
    entry.external_attr = (stat.S_IFLNK | 0o777) << 16
    return entry


@pytest.mark.parametrize(
    ("files", "reason"),
    [
        ({"../a.ipynb": "{}"}, "leads out"),
        ({"/a.ipynb": "{}"}, "leads out"),
        ({"C:\\a.ipynb": "{}"}, "leads out"),
        ({link(): "elsewhere"}, "is a link"),
        ({"a.ipynb": " " * 2000}, "would unpack to more"),
        ({f"{n}.ipynb": "" for n in range(11)}, "more than 10 entries"),
        ({"a.txt": ""}, "holds no notebook"),
    ],
)
def test_an_archive_is_refused(mark, tmp_path, monkeypatch, files, reason):
    monkeypatch.setattr(submissions, "MOST_BYTES", 1000)
    monkeypatch.setattr(submissions, "MOST_FILES", 10)
    assert reason in mark("17", zipped(files))
    assert {path.name for path in tmp_path.iterdir()} == {"in", "class.csv"}


def test_one_huge_notebook_is_flagged(mark, monkeypatch):
    monkeypatch.setattr(submissions, "MOST_NOTEBOOK_BYTES", 1_000_000)
    grades = mark("17\n18", zipped({"17.ipynb": " " * 2_000_000, "18.ipynb": work(18)}))
    assert "over 1 MB" in grades["17"]["flags"] and grades["18"]["score"] == "11"


def test_nothing_is_overwritten_unasked(mark, tmp_path):
    files = {"a.ipynb": work(17)}
    assert "--upload needs the roster" in mark("17", files, "--upload", "up.csv")
    mark("17", files)
    assert "grades.csv exists" in mark("17", files)
    (tmp_path / "grades.csv").unlink()
    assert "grades_feedback exists" in mark("17", files)
    assert "is the input" in mark("17", files, "--upload", "class.csv", "--force")
    assert mark("17", files, "--force")["17"]["score"] == "11"


def test_the_key_agrees_with_the_students_notebook(tmp_path):
    (tmp_path / "class.csv").write_text(CANVAS, encoding="utf-8")
    output = humops("key", tmp_path / "class.csv", "--chapter", 0, "--assignment", "a")
    own = classes.exercises_for("start_here", student="Two Student", assignment="a")
    key = [
        r for r in csv.DictReader(io.StringIO(output.stdout)) if "Two" in r["student"]
    ]
    assert len(key) == 4
    for row in key:
        exercise = getattr(own, row["name"])
        assert float(row["answer"]) == pytest.approx(exercise.solve(**exercise.figures))


def test_a_graded_copy_never_passes_for_another(tmp_path):
    assert "1 copied" in humops("handout", tmp_path, "--chapter", 1).output
    refusal = humops("handout", tmp_path, "--chapter", 1, "--assignment", "hw1")
    assert refusal.exit_code == 1 and "is not the graded copy" in refusal.output


def test_a_graded_copy_has_no_solutions_and_lab_brings_none(tmp_path, monkeypatch):
    monkeypatch.setattr("os.execve", lambda *_: None)
    humops("handout", tmp_path, "--assignment", "hw1")
    humops("lab", tmp_path, "--update")
    for model in TAUGHT:
        copy = nbformat.read(tmp_path / chapter_of(model).name, 4)
        nbformat.validate(copy)
        text = "\n".join(cell.source for cell in copy.cells)
        assert text.count('assignment="hw1")') == 2 and "Solution" not in text
        assert "You are not told" in text


@pytest.mark.chapters
@pytest.mark.parametrize(("how", "score"), [("solved", "11"), ("wrong", "0")])
def test_a_copy_that_a_real_kernel_ran(mark, tmp_path, monkeypatch, how, score):
    monkeypatch.delenv("HUMOPS_SWEEP")
    nbformat.write(worked(chapter_of("perishable"), how), tmp_path / "worked.ipynb")
    copy = chapters.fresh_copy(tmp_path / "worked.ipynb", solutions=False)
    text = json.dumps(classes.graded_copy(copy, "hw1"))
    notebook = nbformat.reads(text.replace("student=None", "student=17"), 4)
    NotebookClient(notebook, timeout=600).execute(cwd=tmp_path)
    grade = mark("17", {"a.ipynb": nbformat.writes(notebook).encode()})["17"]
    assert (grade["score"], grade["flags"]) == (score, "")
