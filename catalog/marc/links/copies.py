"""What a link copies from its target, and whether a zone holds that copy."""

import unicodedata
from collections.abc import Iterable
from itertools import dropwhile
from string import ascii_lowercase

from catalog.marc import headings
from catalog.marc.folding import plain
from catalog.marc.links.parts import LinkPart, targets_format
from catalog.marc.punctuation import punctuated
from catalog.marc.record import CODED_SUBFIELD, FILING_BAR, MarcRecord, Subfield, Zone
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.link_rows import SAME_TYPE, LinkKind, LinkRole, LinkRow
from catalog.marc.tables.rows import ZoneTable

_RESPONSIBILITY = " / "


def target_rows(table: ZoneTable, is_subdivision: bool) -> tuple[LinkRow, ...]:
    return table.link_rows(LinkRole.SUBDIVISION) if is_subdivision else table.targets


def wanted_type(row: LinkRow, source: MarcRecord, definitions: Definitions) -> str:
    """The record type that this row accepts in a link from `source`; empty for any."""
    if row.record_type != SAME_TYPE:
        return row.record_type
    own = definitions.record_type_of(source.guide)
    return own.code if own else ""


def wanted_types(part: LinkPart, source: MarcRecord, definitions: Definitions) -> list[str]:
    """What the link accepts, such as `PEP` and `RAM 160`."""
    rows = target_rows(part.table, part.is_subdivision)
    return [f"{wanted_type(row, source, definitions)} {row.tag}".strip() for row in rows]


def accepting_row(part: LinkPart, source: MarcRecord, target: MarcRecord, definitions: Definitions) -> LinkRow | None:
    """The row by which this link may name `target`; None if it may not."""
    kind = targets_format(part.table, definitions).record_type_of(target.guide)
    for row in target_rows(part.table, part.is_subdivision):
        if wanted_type(row, source, definitions) in ("", kind and kind.code) and (
            not row.tag or any(zone.tag == row.tag for zone in headings.headings_of(target, definitions)[:1])
        ):
            return row
    return None


def lent_subfields(record: MarcRecord, definitions: Definitions) -> list[Subfield]:
    """The title and the ISSN by which links quote this record. For each, the first zone that gives one counts."""
    lent: dict[str, str] = {}
    for table in definitions.copied_zones:
        if zone := record.first(table.tag):
            for row in table.link_rows(LinkRole.COPY):
                if row.subfield not in lent and row.accepts(zone.indicators) and (text := _quoted(zone, row, table)):
                    lent[row.subfield] = text
    return sorted(lent.items())


def _quoted(zone: Zone, row: LinkRow, table: ZoneTable) -> str:
    if len(row.subfields) == 1:
        return (zone.first(row.subfields) or "").strip()
    return punctuated([subfield for subfield in zone.subfields if subfield[0] in row.subfields], table)


def work_authors(work: MarcRecord, definitions: Definitions) -> list[Zone]:
    """The zones in which a work's authority names its authors: those that would be a heading in another type."""
    own = headings.headings_of(work, definitions)
    tags = {row.heading_tag for row in definitions.record_types}.intersection(definitions.link_zones)
    return [zone for zone in work.zones if zone.tag in tags and zone not in own]


def work_author(work: MarcRecord, definitions: Definitions) -> Zone | None:
    return next(iter(work_authors(work, definitions)), None)


def quoted_data(record: MarcRecord, definitions: Definitions) -> object:
    """All that links read in this record. While it stays the same, no copy changes."""
    if not definitions.is_authority:
        return lent_subfields(record, definitions)
    return headings.headings_of(record, definitions), work_author(record, definitions)


def copies_of(target: MarcRecord, part: LinkPart, row: LinkRow, definitions: Definitions) -> list[Zone]:
    """What the part may hold: one form for each parallel heading of an authority, the first being the usual one."""
    table, theirs = part.table, targets_format(part.table, definitions)
    if not table.names_authority:
        forms = [Zone(table.tag, "  ", tuple(lent_subfields(target, theirs)))]
    elif table.kind == LinkKind.HEADING:
        return headings.headings_of(target, theirs)
    else:
        forms = [_heading_form(heading, target, table, theirs) for heading in headings.headings_of(target, theirs)]
    codes = row.subfields or table.transferred_subfields
    forms = [form._replace(subfields=tuple(each for each in form.subfields if each[0] in codes)) for form in forms]
    if part.is_subdivision:
        return [
            Zone(form.tag, part.zone.indicators, ((row.subfield, form.subfields[0][1]), *form.subfields[1:]))
            for form in forms
            if form.subfields
        ]
    return forms


def _heading_form(heading: Zone, target: MarcRecord, table: ZoneTable, authorities: Definitions) -> Zone:
    """A work is named by its author, then its title. With no author, a see-also link has the title alone."""
    subfields: Iterable[Subfield] = heading.subfields
    title = lent_subfields(target, authorities)
    if title and (author := work_author(target, authorities)):
        subfields = [*(each for each in author.subfields if each[0].isalpha() and each[0] != CODED_SUBFIELD), *title]
    elif title and table.kind == LinkKind.SEE_ALSO and title[0][0] in table.transferred_subfields:
        codes = (each for each in heading.subfields if each[0] == CODED_SUBFIELD)
        subfields = [*codes, *_title_of(heading, authorities)]
    marks = [(row.subfield, heading.tag) for row in table.link_rows(LinkRole.HEADING_TAG)]
    return heading._replace(subfields=(*marks, *(each for each in subfields if each[0].isalpha())))


def _title_of(heading: Zone, authorities: Definitions) -> list[Subfield]:
    """The title in this one of a work's parallel headings."""
    return lent_subfields(MarcRecord("", (heading,)), authorities)


def copied_subfields(part: LinkPart) -> list[Subfield]:
    return [subfield for subfield in part.own.subfields if subfield[0] in part.table.transferred_subfields]


def from_first_subdivision(subfields: list[Subfield], table: ZoneTable) -> list[Subfield]:
    """Subdivisions that follow a copy, with no number of their own, were typed: they are the record's."""
    codes = {row.subfield for row in table.link_rows(LinkRole.SUBDIVISION)}
    return list(dropwhile(lambda subfield: subfield[0] not in codes, subfields))


def starts_with(held: list[Subfield], form: Zone) -> bool:
    return [(code, comparable(value)) for code, value in held[: len(form.subfields)]] == [
        (code, comparable(value)) for code, value in form.subfields
    ]


def with_typed_subdivisions(copy: Zone, part: LinkPart, known: list[Zone]) -> Zone:
    """The copy, then what was typed after the text that it replaces. `known` are the forms that this text may be.

    If it is none of them, nothing says where it ended: a subdivision is then kept, unless one of the forms has it.
    """
    held, forms = copied_subfields(part), [copy, *known]
    if length := max((len(form.subfields) for form in forms if starts_with(held, form)), default=0):
        typed = from_first_subdivision(held[length:], part.table)
    else:
        lent = {comparable(value) for form in forms for _code, value in form.subfields}
        typed = from_first_subdivision(held[1:] if part.is_subdivision else held, part.table)
        while typed and comparable(typed[0][1]) in lent:
            typed = from_first_subdivision(typed[1:], part.table)
    return copy._replace(subfields=(*copy.subfields, *typed))


def comparable(value: str) -> str:
    """Return the value in NFC, without filing bars, outer blanks or a final full stop."""
    return unicodedata.normalize("NFC", value).replace(FILING_BAR, "").strip().removesuffix(".").rstrip()


def made_comparable(zone: Zone) -> Zone:
    subfields = ((code, value if code == CODED_SUBFIELD else comparable(value)) for code, value in zone.subfields)
    return zone._replace(subfields=tuple(subfields))


def _words(subfields: Iterable[Subfield], codes: str) -> list[Subfield]:
    return [
        (code, comparable(value))
        for code, value in subfields
        if code in codes and code.isalpha() and code != CODED_SUBFIELD
    ]


def holds_copy(part: LinkPart, target: MarcRecord, row: LinkRow, definitions: Definitions) -> bool:
    table, theirs = part.table, targets_format(part.table, definitions)
    codes = row.subfields or table.transferred_subfields
    held = _words(part.own.subfields, codes)
    for copy in (copies := copies_of(target, part, row, definitions)):
        wanted = _words(copy.subfields, codes)
        if held[: len(wanted)] == wanted and from_first_subdivision(rest := held[len(wanted) :], table) == rest:
            return True
        lent = [subfield for subfield in held if copy.first(subfield[0])]
        if not table.names_authority and _same_titles(sorted(lent), wanted):
            return True
    return not copies or (table.names_authority and _names_work(held, target, table, theirs))


def _same_titles(held: list[Subfield], wanted: list[Subfield]) -> bool:
    """Compare two titles. Either may lack the statement of responsibility, since it is unsure when links give it."""

    def same(one: str, other: str) -> bool:
        return one == other or one.partition(_RESPONSIBILITY)[0] == other or other.partition(_RESPONSIBILITY)[0] == one

    return len(held) == len(wanted) and all(
        a[0] == b[0] and same(a[1], b[1]) for a, b in zip(held, wanted, strict=True)
    )


def _names_work(held: list[Subfield], work: MarcRecord, table: ZoneTable, authorities: Definitions) -> bool:
    """No source says how the BnF words a work's title in one subfield: it is enough that it has the title's words.

    Real links name any one of its authors, and see-also links may leave out the dates or the whole name.
    """
    titles = dict(lent_subfields(work, authorities))
    words = {word for code, value in held if code in titles for word in plain(value).split()}
    name = [subfield for subfield in held if subfield[0] not in titles]
    names = [_words(author.subfields, ascii_lowercase) for author in work_authors(work, authorities)] or [[]]
    if table.kind == LinkKind.SEE_ALSO:
        names = [each[: len(name)] for each in names]
    forms = [plain(zone.first("a") or "").split() for zone in headings.headings_of(work, authorities)]
    return bool(words) and name in names and any(map(words.issuperset, forms))


def with_copy(part: LinkPart, copy: Zone) -> Zone:
    """The whole zone, with this copy in the part. What belongs to the record stays."""
    return part.replaced_by(headings.transfer(part.own, part.table, part.number, copy))
