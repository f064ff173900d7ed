"""The operations that may ask a question first: saving, creating an authority, saving a template."""

from collections.abc import Callable, Mapping
from typing import Any

from django.template.loader import render_to_string
from django.utils.functional import lazy
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.drafts import links, undo
from catalog.drafts.editing import Editing, Place, Refused
from catalog.drafts.merging import Clash
from catalog.drafts.saving import ChangesLinkedRecords, HasClashes, SheetHasErrors, save_draft
from catalog.drafts.sheet import GUIDE_KEY
from catalog.drafts.templates import save_template
from catalog.links.copying import records_to_change
from catalog.marc.headings import authority_number
from catalog.marc.links.copies import wanted_types
from catalog.marc.record import MarcRecord
from catalog.marc.record_diff import changes
from catalog.models import RecordTemplate
from catalog.records.saving import SaveRefused, save_record
from catalog.wording.findings import describe, locate
from editor.worksheet.new_authority import HeadingForm
from editor.worksheet.protocol import Outcome, SheetOperation
from editor.worksheet.review import Review

Dialog = Callable[[Editing, SheetOperation, Outcome], None]

_CHOICE = "choice-"


def _ask(outcome: Outcome, question: str, **context: Any) -> None:
    outcome.dialog = render_to_string(f"worksheet/dialogs/{question}.html", context)


def _save(editing: Editing, operation: SheetOperation, outcome: Outcome) -> None:
    if outcome.refusals:
        raise Refused(_("La notice n’est pas enregistrée, car une saisie vient d’être refusée."))
    fields, outcome.dialog = operation.fields, ""
    keys = {name: name.removeprefix(_CHOICE) for name in fields if name.startswith(_CHOICE)}
    try:
        record = save_draft(
            editing,
            choices={int(key): fields[name] for name, key in keys.items() if key.isdecimal()},
            chosen_for_version=int(version) if (version := fields.get("version", "")).isdecimal() else 0,
            confirmed="confirmed" in fields,
        )
    except HasClashes as conflict:
        clashes = [_shown(clash) for clash in conflict.clashes]
        revision = conflict.record.revisions.select_related("author").get(version=conflict.record.version)
        _ask(outcome, "clashes", clashes=clashes, revision=revision)
    except ChangesLinkedRecords as change:
        # Worded when the page is, after the transaction: counting reads every linked record.
        outcome.dialog = lazy(_linked_records_question, SafeString)(change)
    except SheetHasErrors as faults:
        _refuse_errors(editing, faults, outcome)
    else:
        outcome.redirect = record.get_absolute_url()
        if unplaced := fields.get("unplaced"):
            message = _("Ce texte n’était dans aucune sous-zone, et n’est pas enregistré : « %(text)s »")
            editing.notices.append(message % {"text": unplaced})


def _linked_records_question(change: ChangesLinkedRecords) -> str:
    context = {"count": records_to_change(change.stored, change.marc), "record": change.stored}
    return render_to_string("worksheet/dialogs/heading_change.html", context)


def _shown(clash: Clash) -> dict[str, Any]:
    """Cut the two sides into pieces, marked where they differ."""
    theirs, mine = (MarcRecord("", (zone,) if zone else ()) for zone in (clash.theirs, clash.mine))
    change = changes(theirs, mine)[0]
    can_keep_both = clash.key != GUIDE_KEY and clash.mine and clash.theirs
    return {"key": str(clash.key), "change": change, "can_keep_both": can_keep_both}


def _refuse_errors(editing: Editing, faults: SheetHasErrors, outcome: Outcome) -> None:
    first, count = faults.errors[0], len(faults.errors)
    message = ngettext(
        "La notice n’est pas enregistrée : %(count)d erreur à corriger. Votre brouillon est gardé.",
        "La notice n’est pas enregistrée : %(count)d erreurs à corriger. Votre brouillon est gardé.",
        count,
    )
    outcome.refusals.append(f"{message % {'count': count}}\n{locate(first)} — {describe(first, editing.definitions)}")
    if faults.sheet == editing.sheet and (remark := Review(editing).remark(first)).zone:
        outcome.go_to(Place(int(remark.zone)))
        outcome.focus = remark.target


def _new_authority(editing: Editing, operation: SheetOperation, outcome: Outcome) -> None:
    """Opens the form, or shows it again when one of its positions has changed."""
    _ask_heading(_heading_form(editing, operation, operation.fields or None), operation, outcome)


def _heading_form(editing: Editing, operation: SheetOperation, data: Mapping[str, str] | None) -> HeadingForm:
    """The kind of authority is the one that was picked, or else the first that the link accepts."""
    part = links.picked_part(editing, editing.zone(operation.zone), operation.box)
    kinds = [f"{each} ".split(" ")[:2] for each in wanted_types(part, editing.sheet.marc, editing.definitions)]
    asked = operation.fields.get("kind", operation.name).split(" ")
    record_type, tag = asked if asked in kinds else kinds[0]
    copied = next((row.subfields for row in part.table.targets if row.record_type == record_type), "")
    return HeadingForm(editing, record_type, data, operation.value, tag, copied)


def _ask_heading(form: HeadingForm, operation: SheetOperation, outcome: Outcome, **context: Any) -> None:
    box = "" if operation.box is None else str(operation.box)
    _ask(outcome, "new_authority", form=form, zone=str(operation.zone), box=box, **context)


def _create_authority(editing: Editing, operation: SheetOperation, outcome: Outcome) -> None:
    form = _heading_form(editing, operation, operation.fields)
    if not form.is_valid():
        _ask_heading(form, operation, outcome, errors=form.non_field_errors())
        return
    doubts = {"namesakes": form.namesakes(), "declares_another_script": form.declares_another_script()}
    heading = repr(form.cleaned_data)
    if any(doubts.values()) and operation.fields.get("doubted") != heading:
        _ask_heading(form, operation, outcome, doubted=heading, **doubts)
        return
    try:
        authority = save_record(form.authority(), author=editing.draft.owner)
    except SaveRefused as refusal:
        raise Refused(str(refusal)) from None
    _link_and_close(editing, operation._replace(value=authority_number(authority.marc)), outcome)
    editing.notices.append(_("L’autorité « %(name)s » est créée et liée.") % {"name": authority.title})


def _link_and_close(editing: Editing, operation: SheetOperation, outcome: Outcome) -> None:
    before = editing.sheet
    outcome.go_to(links.link(editing, editing.zone(operation.zone), operation.value, operation.box))
    undo.remember(editing.draft, before)
    outcome.dialog = ""


def _save_template(editing: Editing, operation: SheetOperation, outcome: Outcome) -> None:
    name, longest = operation.fields.get("name", "").strip(), RecordTemplate._meta.get_field("name").max_length or 0
    if not name or len(name) > longest or not name.isprintable():
        _ask(outcome, "template", name=name, longest=longest, is_refused=bool(operation.fields))
        return
    save_template(editing, name, with_text="with_text" in operation.fields)
    editing.notices.append(_("Le modèle « %(name)s » est proposé sur la page d’accueil.") % {"name": name})
    outcome.dialog = ""


DIALOGS: dict[str, Dialog] = {
    "save": _save,
    "new-authority": _new_authority,
    "create-authority": _create_authority,
    "link-and-close": _link_and_close,
    "save-template": _save_template,
}
