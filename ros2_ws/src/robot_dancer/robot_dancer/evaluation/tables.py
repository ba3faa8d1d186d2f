"""A report as text: for a terminal, LaTeX, CSV and JSON. A file's name is only ever text."""

import csv
import io
import json
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from robot_dancer.evaluation.provenance import changed_settings, worded
from robot_dancer.evaluation.report import Estimates, Report
from robot_dancer.evaluation.uncertainty import Estimate

FORMAT = 1
"""Of the CSV and the JSON."""

_CLEAR = "* marks a difference whose interval leaves out zero."
_TEX = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\texttt{\char34}"},
    **{sign: f"{{{sign}}}" for sign in "[]*-`'"},  # or `\\` takes them, or two become one sign
}


def printable(text: object) -> str:
    """Spell out line breaks, control codes, and the bytes of a name that is not UTF-8."""
    return "".join(
        each if each.isprintable() or each in "\xa0\u3000" else ascii(each)[1:-1]
        for each in str(text)
    )


class _Row(NamedTuple):
    label: str
    files: int
    estimates: Estimates
    less: str = ""


def _score_rows(report: Report, *, each_file: bool) -> Iterator[_Row]:
    for condition, clips in report.by_file.items():
        for clip, scores in clips.items() if each_file else ():
            alone = {measure: Estimate(value, files=1) for measure, value in scores.items()}
            yield _Row(printable(f"{condition.label}: {clip.path.name}"), 1, alone)
        yield _Row(printable(condition.label), len(clips), report.summary[condition])


def _difference_rows(report: Report) -> Iterator[_Row]:
    for condition, less, files, estimates in report.differences:
        yield _Row(printable(condition.label), files, estimates, printable(less.label))


def _cell(row: _Row, measure: str) -> tuple[str, str, bool]:
    """Return the value, its interval if any, and whether it is a clear difference."""
    each, form = row.estimates[measure], "+z.3f" if row.less else ".3f"
    interval = "" if math.isnan(each.low) else f"[{each.low:{form}}, {each.high:{form}}]"
    value = "-" if math.isnan(each.value) else f"{each.value:{form}}"
    return value, interval, bool(row.less) and each.excludes_zero


def _note(report: Report) -> str:
    marked = any(
        each.estimates[measure].excludes_zero
        for each in report.differences
        for measure in report.known_measures
    )
    return f"{report.note} {_CLEAR}" if marked else report.note


def as_text(report: Report, *, each_file: bool = False) -> str:
    """Return aligned columns, with each interval under its value."""
    measures, blank = report.known_measures, [""] * (len(report.known_measures) + 1)
    lines = [["", "files", *measures]]
    differences = list(_difference_rows(report))
    for row in [*_score_rows(report, each_file=each_file), *differences]:
        if differences and row is differences[0]:
            lines += [["", *blank], ["Paired differences", *blank]]
        cells = [_cell(row, measure) for measure in measures]
        lines.append([row.label, str(row.files), *("*" * clear + v for v, _, clear in cells)])
        lines.append([row.less and f"  minus {row.less}", "", *(cell[1] for cell in cells)])
        if not any(lines[-1]):
            lines.pop()
    first, *widths = (max(map(len, column)) for column in zip(*lines, strict=True))
    text = [
        label.ljust(first) + "".join(map(str.rjust, cells, (width + 2 for width in widths)))
        for label, *cells in lines
    ]
    note = _note(report)
    return "".join(f"{line.rstrip()}\n" for line in ([*text, "", note] if note else text))


def _tex_text(text: str) -> str:
    return "".join(_TEX.get(each, each) for each in text)


def _tex_row(row: _Row, measures: list[str]) -> str:
    """Put each interval under its value, so that the table fits a page."""
    cells = [_cell(row, measure) for measure in measures]
    values = [f"${value}{'^{*}' * clear}$" for value, _, clear in cells]
    intervals = [interval and f"{{\\scriptsize ${interval}$}}" for _, interval, _ in cells]
    lines = [
        [_tex_text(row.label), str(row.files), *(v.replace("inf", r"\infty") for v in values)],
        [
            row.less and rf"\quad minus {_tex_text(row.less)}",
            "",
            *(each.replace("inf", r"\infty") for each in intervals),
        ],
    ]
    return "\n".join(" & ".join(line) + r" \\" for line in lines if any(line))


def as_tex(report: Report, *, each_file: bool = False) -> str:
    r"""Return a `tabular` to `\input`, which needs no package. Its comments say what made it."""
    measures = report.known_measures
    lines = [f"% {printable(line)}" for line in [_note(report), *report.provenance.lines()] if line]
    lines += [rf"\begin{{tabular}}{{lr{'c' * len(measures)}}}", r"\hline"]
    lines += [" & ".join(["", "Files", *map(_tex_text, measures)]) + r" \\", r"\hline"]
    for rows in (_score_rows(report, each_file=each_file), _difference_rows(report)):
        if written := [_tex_row(row, measures) for row in rows]:
            lines += [*written, r"\hline"]
    return "\n".join([*lines, r"\end{tabular}", ""])


def _path_cell(path: Path | None) -> str:
    """Keep a spreadsheet from taking a name for a formula, a number or a date."""
    text = str(path or "")
    plain = re.match(r"[/.\\]|[A-Za-z]:|[^\W\d].*[/.\\]|$", text)
    return printable(text if plain else f"./{text}")


def _text_cell(text: str) -> str:
    return printable(f"'{text}" if re.match(r"\s*[=+\-@]", text) else text)


def as_csv(report: Report) -> str:
    """Return a row for each file, method, condition and seed, with all that made it."""
    made, rows = report.provenance, []
    swept = dict.fromkeys(name for condition in report.by_file for name, _ in condition.swept)
    shared = "; ".join(f"{digest} {path}" for path, digest in made.shared.items())
    for clip, (condition, settings, seed), scores in report.runs:
        row: dict[str, object] = {
            "file": _path_cell(clip.path),
            "method": _text_cell(condition.method),
            "condition": _text_cell(condition.label),
            "variant": condition.variant,
            "snr": condition.snr,
            **swept,
            **{name: printable(value) for name, value in condition.swept},
            "seed": seed,
        }
        row |= {m: None if math.isnan(scores[m]) else round(scores[m], 6) for m in report.measures}
        row["file sha256"] = made.clips[clip.path]
        for name, path in (("truth", clip.truth), ("dancer", clip.dancer)):
            row |= {name: _path_cell(path), f"{name} sha256": path and made.clips[path]}
        row |= {
            "other inputs": _text_cell(shared),
            "settings": printable(worded(changed_settings(settings))),
            "version": made.version,
            "command": printable(made.command),
            "format": FORMAT,
        }
        rows.append(row)
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0], lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def _number(value: float) -> float | None:
    return round(value, 5) if math.isfinite(value) else None


def _plain(estimates: Estimates) -> dict[str, object]:
    return {
        "scores": {measure: _number(each.value) for measure, each in estimates.items()},
        "intervals": {m: [_number(each.low), _number(each.high)] for m, each in estimates.items()},
    }


def as_json(report: Report) -> str:
    """Return an entry for each condition; what is unknown or infinite is null."""
    made_by = report.provenance.as_data()
    content = [
        {
            "condition": condition.name,
            "snr": condition.snr,
            "swept": dict(condition.swept),
            **_plain(estimates),
            "differences": [
                {"minus": less.name, "snr": less.snr, "files": files, **_plain(difference)}
                for own, less, files, difference in report.differences
                if own == condition
            ],
            "files": {
                str(clip.path): {measure: _number(value) for measure, value in scores.items()}
                for clip, scores in report.by_file[condition].items()
            },
            "made_by": made_by,
            "format": FORMAT,
        }
        for condition, estimates in report.summary.items()
    ]
    text = json.dumps(content, indent=2, ensure_ascii=False) + "\n"
    return text.encode(errors="backslashreplace").decode()  # which is JSON's own escape
