"""What importing code lists would do. A file is laid over the lists: it adds codes and labels, and removes none."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.marc.tables.definitions import CodeListTable, CodeRow, Formats
from catalog.marc.tables.diff import changes
from catalog.marc.tables.merge import interleaved
from catalog.models import TableChange
from catalog.table_edits.code_lists import EditableCodeList, code_lists_in, name_for, zones_by_code_list
from catalog.table_edits.editing import TableEdit, TablesRefused
from catalog.table_edits.wording import describe_change
from catalog.table_files.code_places import lists_used_at
from catalog.table_files.code_reader import ListInFile, read_code_lists
from catalog.table_files.header import in_file, line_name, located, naming_file
from catalog.table_files.layout import folded
from catalog.table_files.sheets import TableFile
from catalog.table_files.table_reader import MOST_FAULTS


class ListImport(NamedTuple):
    title: str  # what the file calls the list
    before: CodeListTable | None
    after: CodeListTable

    def changes(self, name: str = "") -> list[str]:
        before = self.before or replace(self.after, codes=())
        return [describe_change(each, name) for each in changes(before, self.after)]

    def summary(self) -> str:
        known = self.before.by_code if self.before else {}
        changed = sum(row != known.get(row.code, row) for row in self.after.codes)
        counts = {"added": len(self.after.codes) - len(known), "changed": changed}
        return _("Codes ajoutés : %(added)d. Modifiés : %(changed)d.") % counts


class CodesPlan(NamedTuple):
    lists: list[ListImport]  # those that would change, the existing ones first
    unchanged: int
    notices: list[str]

    def edit(self) -> TableEdit:
        return TableEdit(
            {EditableCodeList(each.after.name): each.after for each in self.lists}, TableChange.Origin.IMPORTED
        )

    def summary(self) -> str:
        added = sum(each.before is None for each in self.lists)
        counts = {"added": added, "changed": len(self.lists) - added, "unchanged": self.unchanged}
        return _("Listes nouvelles : %(added)d. Modifiées : %(changed)d. Inchangées : %(unchanged)d.") % counts


def plan_codes(files: Sequence[TableFile], formats: Formats) -> CodesPlan:
    """Later files are laid over earlier ones. This writes nothing, and raises `TablesRefused` on any fault."""
    known = code_lists_in(formats)
    lists, titles, notices = dict(known), {}, []
    for file in files:
        with naming_file(file):
            in_the_file, own_notices = read_code_lists(file)
        for listed, table in _targets(in_the_file, lists, formats):
            lists[table.name] = _laid_over(table, listed, own_notices)
            titles[table.name] = listed.title
        notices += [in_file(file, notice) for notice in own_notices]
    imports = [ListImport(title, known.get(name), lists[name]) for name, title in titles.items()]
    changed = sorted((each for each in imports if each.before != each.after), key=lambda each: not each.before)
    if faults := [
        located(each.title, fault)
        for each in changed
        for fault in EditableCodeList(each.after.name).faults(each.before, each.after)
    ]:
        raise TablesRefused(faults[:MOST_FAULTS])
    used = zones_by_code_list(formats)
    if any(each.after.name not in used for each in changed):
        notices.append(_("Une nouvelle liste ne sert qu’une fois choisie dans le tableau d’une zone (bouton ⋯)."))
    return CodesPlan(changed, len(imports) - len(changed), notices)


def _targets(
    in_the_file: list[ListInFile], lists: Mapping[str, CodeListTable], formats: Formats
) -> Iterator[tuple[ListInFile, CodeListTable]]:
    """Pair each list of the file with the one that it completes, or with an empty one. No two get the same."""
    by_title = {folded(table.label): table for table in lists.values()}
    by_title |= {folded(name): table for name, table in lists.items()}
    taken = {table.name for listed in in_the_file if (table := by_title.get(folded(listed.title)))}
    paired: dict[str, str] = {}
    for listed in in_the_file:
        table = by_title.get(folded(listed.title)) or lists.get(name_for(listed.title))
        if table is None and len(names := lists_used_at(listed.used_in, formats)) == 1 and not names & taken:
            candidate = lists[names.pop()]
            if any(_padded(row.code, _width(candidate)) in candidate.by_code for _line, row in listed.rows):
                table = candidate
        table = table or CodeListTable(name=name_for(listed.title), label=listed.title)
        if table.name in paired:
            message = _(
                "« %(one)s » et « %(other)s » désignent la même liste. Donnez-leur le même nom, ou deux autres."
            )
            raise TablesRefused([message % {"one": paired[table.name], "other": listed.title}])
        taken.add(table.name)
        paired[table.name] = listed.title
        yield listed, table


def _width(table: CodeListTable) -> int:
    """Return the length of the list's codes if they are all numbers of one length, or else 0."""
    lengths = {len(row.code) if row.code.isdecimal() else 0 for row in table.codes}
    return lengths.pop() if len(lengths) == 1 else 0


def _padded(code: str, width: int) -> str:
    """Put back the leading zeros that a spreadsheet drops, as when it makes 70 of 0070."""
    return code.zfill(width) if code.isdecimal() else code


def _laid_over(table: CodeListTable, listed: ListInFile, notices: list[str]) -> CodeListTable:
    rows: dict[str, CodeRow] = {}
    width = _width(table)
    for line, row in listed.rows:
        code = _padded(row.code, width)
        if code not in rows:
            old = table.by_code.get(code, row)
            rows[code] = replace(old, code=code, label=row.label, equivalent=row.equivalent or old.equivalent)
        elif rows[code].label != row.label:
            message = _("le code %(code)s a déjà le libellé « %(kept)s ». « %(label)s » n’est pas lu.")
            words = {"code": code, "kept": rows[code].label, "label": row.label}
            notices.append(located(line_name(line), message % words))
    if short := next((row.code for _line, row in listed.rows if row.code not in rows), ""):
        message = _("les zéros de tête sont rétablis, et %(found)s est lu %(read)s.")
        notices.append(located(listed.title, message % {"found": short, "read": _padded(short, width)}))
    order = interleaved(list(table.by_code), list(rows))
    # The codes that a list starts with are its commonest, so none is put before them.
    first = order.index(table.codes[0].code) if table.codes else 0
    return replace(table, codes=tuple(rows.get(code) or table.by_code[code] for code in order[first:] + order[:first]))
