"""What a picker lists: the catalogue's authorities or records, then the ways to find or make another."""

from django.utils.translation import gettext as _

from catalog import bnf
from catalog.drafts.editing import Editing
from catalog.drafts.links import link_obstacle
from catalog.marc import headings
from catalog.marc.folding import plain
from catalog.marc.links import copies
from catalog.marc.links.numbers import NUMBER, record_number
from catalog.marc.links.parts import LinkPart, targets_format
from catalog.marc.links.serials import years_of
from catalog.marc.record import INTERMARC, MarcRecord
from catalog.marc.tables.link_rows import LinkKind, LinkRow
from catalog.records.columns import title_of
from catalog.search.suggesting import suggest
from editor.worksheet.suggestions import Suggestion

RECORD = "record"
_LISTED = 10
# Some types have several kinds of heading, of which a zone takes one: more are read than are listed.
_READ_FOR_TAG = 40
_REFUSED_LISTED = 3


def _types(part: LinkPart, editing: Editing) -> list[str]:
    """The record types to search among; none for all."""
    rows = copies.target_rows(part.table, part.is_subdivision)
    types = [copies.wanted_type(row, editing.sheet.marc, editing.definitions) for row in rows]
    return list(dict.fromkeys(types)) if all(types) else []


def held_targets(editing: Editing, part: LinkPart, query: str) -> list[Suggestion]:
    by_tag = any(row.tag for row in copies.target_rows(part.table, part.is_subdivision))
    records = suggest(
        query,
        family=editing.sheet.family,
        authorities=part.table.names_authority,
        record_types=_types(part, editing),
        limit=_READ_FOR_TAG if by_tag else _LISTED,
    )
    found = [_target(record.marc, part, editing) for record in records if record.number]
    if not by_tag:
        return found
    refused = [each for each in found if each.obstacle]
    return [each for each in found if not each.obstacle][:_LISTED] + refused[:_REFUSED_LISTED]


def only_match(editing: Editing, part: LinkPart, query: str) -> Suggestion | None:
    """Find what Enter takes before the list has come: the only hit or, outside a heading, the only exact one."""
    found = held_targets(editing, part, query)
    if len(found) > 1 and part.table.kind != LinkKind.HEADING:
        found = [each for each in found if not each.obstacle]
        found = found if len(found) == 1 else [each for each in found if plain(each.label) == plain(query)]
    return found[0] if len(found) == 1 else None


def targets(editing: Editing, part: LinkPart, query: str) -> list[Suggestion]:
    found, text = held_targets(editing, part, query), query.strip()
    if text and bnf.is_configured() and editing.sheet.family == INTERMARC:
        found.append(Suggestion("1", "", _("Chercher « %(name)s » à la BnF") % {"name": text}, action="search-bnf"))
    if NUMBER.fullmatch(text) and not any(each.value == text for each in found):
        found.append(_by_number(editing, part._replace(number=text)))
    elif text and part.table.names_authority:
        found += _creations(editing, part, text)
    return found


def _creations(editing: Editing, part: LinkPart, name: str) -> list[Suggestion]:
    """A subdivision may be of any of its kinds. Elsewhere, the first kind is the usual one."""
    rows = copies.target_rows(part.table, part.is_subdivision)
    label = _("Créer l’autorité « %(name)s »…") % {"name": name}
    return [
        Suggestion(name, "+", label, _subdivision_name(row, part), action="new-authority", name=f"{kind} {row.tag}")
        for row in (rows if part.is_subdivision else rows[:1])
        if (kind := copies.wanted_type(row, editing.sheet.marc, editing.definitions))
    ]


def _subdivision_name(row: LinkRow | None, part: LinkPart) -> str:
    subfield = part.table.by_code.get(row.subfield) if row and part.is_subdivision else None
    return f"${subfield.code} {subfield.label}" if subfield else ""


def _by_number(editing: Editing, part: LinkPart) -> Suggestion:
    if held := editing.target_of(part):
        return _target(held, part, editing)
    detail = (
        _("Le lien se fera quand l’autorité sera importée.")
        if part.table.names_authority
        else _("Le lien se fera quand la notice sera importée.")
    )
    return Suggestion(part.number, part.number, _("Garder ce numéro"), detail)


def bnf_targets(editing: Editing, part: LinkPart, query: str, start: int) -> list[Suggestion]:
    names_authority = part.table.names_authority
    try:
        if names_authority:
            page = bnf.search_authorities(query, " ".join(_types(part, editing)), start)
        else:
            page = bnf.search_records(query, start)
    except bnf.BnfUnavailable as problem:
        return [Suggestion("", "", _("Recherche à la BnF"), obstacle=str(problem))]
    hits = (_target(marc, part, editing) for marc in page.records if marc.is_authority == names_authority)
    found = [hit._replace(action="link-bnf", name="" if names_authority else RECORD) for hit in hits if hit.value]
    if page.next_position:
        found.append(Suggestion(str(page.next_position), "", _("Résultats suivants…"), action="search-bnf"))
    nothing = _("Aucune autorité ne correspond.") if names_authority else _("Aucune notice ne correspond.")
    return found or [Suggestion("", "", _("Recherche à la BnF"), obstacle=nothing)]


def _target(target: MarcRecord, part: LinkPart, editing: Editing) -> Suggestion:
    """It says what the hit is wherever the zone takes more than one kind."""
    theirs = targets_format(part.table, editing.definitions)
    number, kind = record_number(target, theirs), theirs.record_type_of(target.guide)
    kind_name = kind.label if kind else ""
    if part.table.names_authority:
        forms = [*headings.headings_of(target, theirs), *headings.variants_of(target, theirs)]
        label, *others = [headings.heading_text(zone) for zone in forms] or [number]
        author = copies.work_author(target, theirs)
        row = copies.accepting_row(part, editing.sheet.marc, target, editing.definitions)
        what = _subdivision_name(row, part) or ("" if len(_types(part, editing)) == 1 else kind_name)
        details = [what, headings.heading_text(author) if author else "", " ; ".join(others[:4])]
    else:
        quoted = [copies.comparable(value) for _code, value in copies.lent_subfields(target, theirs)]
        label, *numbers = quoted or [title_of(target, theirs) or number]
        medium = theirs.document_type_of(target.guide)
        details = [kind_name, medium.label if medium else "", years_of(target, theirs), *numbers]
    return Suggestion(number, number, label, " · ".join(filter(None, details)), link_obstacle(target, part, editing))
