"""Problems, changes and conflicts of the tables, in French."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.marc.tables.consistency import Problem
from catalog.marc.tables.diff import Change, ChangeKind
from catalog.marc.tables.merge import Conflict
from catalog.marc.tables.tree import Place, Step
from catalog.models import choices
from catalog.wording.rules import kind_label

FIELD_NAMES = {
    "label": gettext_lazy("libellé"),
    "statuses": gettext_lazy("statut"),
    "source": gettext_lazy("origine"),
    "obsolete": gettext_lazy("périmé"),
    "partial": gettext_lazy("liste incomplète"),
    "default": gettext_lazy("valeur par défaut"),
    "code_list": gettext_lazy("liste de codes"),
    "role": gettext_lazy("rôle"),
    "transferred_only": gettext_lazy("réservée aux zones transférées"),
    "length": gettext_lazy("longueur fixe"),
    "filler": gettext_lazy("caractère de remplissage"),
    "repeatable": gettext_lazy("répétable"),
    "positions_from": gettext_lazy("positions de la zone de référence"),
    "check_digit": gettext_lazy("clé de contrôle"),
    "kind": gettext_lazy("règle"),
    "subfield": gettext_lazy("sous-zone"),
    "indicator": gettext_lazy("indicateur"),
    "number": gettext_lazy("indicateur"),
    "position": gettext_lazy("position"),
    "values": gettext_lazy("valeurs"),
    "other_tag": gettext_lazy("autre zone"),
    "options": gettext_lazy("réglages"),
    "severity": gettext_lazy("gravité"),
    "tag": gettext_lazy("étiquette"),
    "help": gettext_lazy("aide"),
    "record_types": gettext_lazy("types de notice"),
    "document_types": gettext_lazy("types de document"),
    "system": gettext_lazy("gérée par le logiciel"),
    "indexed_as": gettext_lazy("index"),
    "unsearchable": gettext_lazy("mots introuvables"),
    "indexed_subfields": gettext_lazy("sous-zones indexées"),
    "nonfiling_indicator": gettext_lazy("indicateur des caractères à ignorer au classement"),
    "transferred": gettext_lazy("transférée d’une autorité"),
    "link_type": gettext_lazy("type de l’autorité liée"),
    "link_subfield": gettext_lazy("sous-zone du lien"),
    "transferred_subfields": gettext_lazy("sous-zones transférées"),
    "transferred_indicator": gettext_lazy("indicateur transféré"),
    "link_kind": gettext_lazy("nature du lien"),
    "links": gettext_lazy("lignes du lien"),
    "isbd": gettext_lazy("lignes d’affichage ISBD"),
    "area": gettext_lazy("zone de l’ISBD"),
    "order": gettext_lazy("rang"),
    "separator": gettext_lazy("séparateur"),
    "frame": gettext_lazy("texte autour de la zone"),
    "framed": gettext_lazy("sous-zones encadrées"),
    "omitted": gettext_lazy("sous-zones non affichées"),
    "is_confirmed": gettext_lazy("présentation confirmée"),
    "confirmed_subfields": gettext_lazy("sous-zones à la ponctuation confirmée"),
    "usual": gettext_lazy("usages"),
    "starts": gettext_lazy("présente dans une nouvelle notice"),
    "defaults": gettext_lazy("valeurs par défaut"),
    "example": gettext_lazy("exemple"),
    "documented_for": gettext_lazy("types de document dont le manuel a été lu"),
    "refused_usage": gettext_lazy("emplois refusés"),
    "record_type": gettext_lazy("type de notice"),
    "other_indicators": gettext_lazy("indicateurs du lien réciproque"),
    "is_part": gettext_lazy("sous-notice"),
    "punctuation": gettext_lazy("ponctuation"),
    "follows": gettext_lazy("après les sous-zones"),
    "punctuation_following": gettext_lazy("ponctuation après ces sous-zones"),
    "indicators": gettext_lazy("indicateurs"),
    "subfields": gettext_lazy("sous-zones"),
    "positions": gettext_lazy("positions"),
    "rules": gettext_lazy("règles"),
    "codes": gettext_lazy("codes"),
    "equivalent": gettext_lazy("code international"),
    "guide_codes": gettext_lazy("codes du Guide"),
    "provisional": gettext_lazy("codes provisoires"),
    "heading_tag": gettext_lazy("zone de la vedette"),
    "variant_tag": gettext_lazy("zone des formes rejetées"),
    "new_guide": gettext_lazy("Guide d’une nouvelle notice"),
    "title_tag": gettext_lazy("zone du titre"),
    "unlinkable_guide": gettext_lazy("Guide des autorités à ne pas lier"),
}

_NAMED_VALUES: dict[str, Any] = {
    "source": choices.SOURCES,
    "role": choices.ROLES,
    "link_kind": choices.LINK_KINDS,
    "indexed_as": choices.INDEXES,
    "check_digit": choices.CHECK_DIGITS,
    "severity": choices.SEVERITIES,
}

_PROBLEMS = {
    "badTag": gettext_lazy("« %(detail)s » n’est pas une étiquette. Écrivez trois chiffres ou lettres."),
    "controlZoneWithSubfields": gettext_lazy(
        "une zone de contrôle n’a ni indicateur ni sous-zone. Retirez ces lignes."
    ),
    "dataZoneWithPositions": gettext_lazy(
        "seule une zone de contrôle (00X) a ses propres positions. Placez-les sous une sous-zone."
    ),
    "guideLength": gettext_lazy("le Guide a toujours 24 caractères. Rétablissez cette longueur."),
    "emptyReference": gettext_lazy("une zone de référence doit avoir une seule sous-zone, avec ses positions."),
    "unknownRecordType": gettext_lazy("le type de notice « %(detail)s » n’existe pas. Créez-le ou retirez-le."),
    "badChoice": gettext_lazy("« %(detail)s » ne convient pas pour « %(field)s ». Choisissez une autre valeur."),
    "controlCharacter": gettext_lazy("« %(field)s » contient un caractère de contrôle invisible. Ressaisissez-le."),
    "frameWithoutText": gettext_lazy("le texte autour de la zone doit contenir une fois « … », qui tient sa place."),
    "halfLink": gettext_lazy("un lien demande à la fois une cible et la sous-zone du numéro."),
    "missingLinkSubfield": gettext_lazy(
        "le lien passe par $%(detail)s, absente du tableau. Ajoutez cette sous-zone ou retirez le lien."
    ),
    "unknownAuthorityType": gettext_lazy("le type d’autorité « %(detail)s » n’existe pas. Choisissez-en un autre."),
    "incompleteLinkRow": gettext_lazy("il manque « %(field)s ». Complétez la ligne ou retirez-la."),
    "duplicateRow": gettext_lazy("cette ligne figure deux fois. N’en gardez qu’une."),
    "badStatus": gettext_lazy("« %(detail)s » n’est pas un statut (%(types)s). Écrivez O, A, F, C ou I."),
    "unknownCodeList": gettext_lazy("la liste de codes « %(detail)s » n’existe pas. Créez-la ou retirez-la."),
    "badSubfieldCode": gettext_lazy("le code d’une sous-zone est une seule lettre sans accent ou un seul chiffre."),
    "positionsTwice": gettext_lazy(
        "la sous-zone a ses propres positions et celles de %(detail)s. Gardez les unes ou les autres."
    ),
    "unknownReference": gettext_lazy(
        "la sous-zone prend ses positions dans la zone de référence %(detail)s, qui serait absente ou vide."
    ),
    "badDefault": gettext_lazy("la valeur par défaut « %(detail)s » n’est pas permise ici. Changez-la ou retirez-la."),
    "tooManyPositions": gettext_lazy("il y a plus de %(detail)s positions. Regroupez-les."),
    "badPosition": gettext_lazy("position impossible. Écrivez par exemple 05 ou 06-08."),
    "positionPastEnd": gettext_lazy(
        "la position dépasse la longueur fixe (%(detail)s caractères, comptés depuis 00). Corrigez l’une ou l’autre."
    ),
    "overlappingPositions": gettext_lazy(
        "elle chevauche la position %(detail)s pour %(types)s. Déplacez l’une des deux, ou mettez-lui le statut I."
    ),
    "badValueWidth": gettext_lazy("la valeur n’a pas la bonne longueur (%(detail)s). Un blanc s’écrit #."),
    "noAllowedValue": gettext_lazy(
        "obligatoire pour %(types)s, mais aucune valeur n’y est permise. Permettez une valeur ou changez ce statut."
    ),
    "incompleteRule": gettext_lazy("il lui manque « %(field)s ». Complétez la règle ou retirez-la."),
    "ruleNamesMissingSubfield": gettext_lazy(
        "elle nomme la sous-zone $%(detail)s, absente du tableau. Ajoutez la sous-zone ou retirez la règle."
    ),
    "ruleNamesMissingPosition": gettext_lazy(
        "elle nomme la position %(detail)s, absente du tableau. Ajoutez la position ou retirez la règle."
    ),
    "ruleNamesMissingIndicator": gettext_lazy(
        "elle nomme l’indicateur %(detail)s, absent du tableau. Ajoutez l’indicateur ou retirez la règle."
    ),
    "ruleNamesMissingValue": gettext_lazy(
        "elle nomme la valeur « %(detail)s », que l’indicateur n’a pas. Ajoutez la valeur ou corrigez la règle."
    ),
}

_SHOWN_LENGTH = 120


def locate(name: str, place: Place = ()) -> str:
    """Name a place, as in `753, 2e indicateur, valeur 5`. `name` is the tag of the zone, and may be empty."""
    return ", ".join(filter(None, [name, *map(_step, place)]))


def _step(step: Step) -> str:
    name = {"name": step.name.replace(" ", "#")}
    match step.group:
        case "indicators":
            return str({str(n): text for n, text in choices.INDICATORS.items()}.get(step.name, step.name))
        case "subfields":
            return f"${step.name}"
        case "positions":
            return _("position %(name)s") % name
        case "values":
            return _("valeur %(name)s") % name
        case "rules":
            kind, _space, subfield = step.name.partition(" ")
            text = _("règle « %(name)s »") % {"name": kind_label(kind)}
            return f"{text} (${subfield})" if subfield else text
        case "links":
            role, _space, rest = step.name.partition(" ")
            return f"{choices.LINK_ROLES.get(role, role)} {rest}".rstrip()
        case "isbd":
            return _("affichage ISBD %(name)s") % name
        case "usual":
            return _("usage %(name)s") % {"name": step.name}
        case "document_types":
            return _("type de document %(name)s") % name
        case "record_types":
            return _("type de notice %(name)s") % name
    return _("code %(name)s") % name


def _located(name: str, place: Place, text: str) -> str:
    where = locate(name, place)
    line = _("%(where)s : %(what)s") % {"where": where, "what": text} if where else text
    return line[0].upper() + line[1:]


def describe_problem(problem: Problem, tag: str = "") -> str:
    words = {
        "detail": problem.detail.replace(" ", "#"),
        "field": FIELD_NAMES.get(problem.field) or _(problem.field),
        "types": ", ".join(problem.document_types),
    }
    return _located(tag, problem.place, _PROBLEMS[problem.code] % words)


def describe_change(change: Change, tag: str = "") -> str:
    if change.kind in (ChangeKind.ADDED, ChangeKind.REMOVED):
        text = _("ajout") if change.kind == ChangeKind.ADDED else _("suppression")
        label = getattr(change.new or change.old, "label", "")
        return _located(tag, change.place, f"{text} ({label})" if label else text)
    words = {
        "field": FIELD_NAMES.get(change.field, change.field),
        "types": ", ".join(change.document_types),
        "old": _shown(change.field, change.old),
        "new": _shown(change.field, change.new),
    }
    if change.document_types:
        return _located(tag, change.place, _("statut %(old)s → %(new)s pour %(types)s") % words)
    if change.kind == ChangeKind.REORDERED:
        return _located(tag, change.place, _("ordre des %(field)s, %(old)s → %(new)s") % words)
    return _located(tag, change.place, _("%(field)s, %(old)s → %(new)s") % words)


def describe_conflict(conflict: Conflict, name: str) -> str:
    """Word a disagreement between this catalogue (ours) and the shipped tables (theirs)."""
    if conflict.field:
        sentence = (
            _("statut %(ours)s ici et %(theirs)s dans la version livrée, pour %(types)s. Votre choix est gardé.")
            if conflict.document_types
            else _("%(field)s, %(ours)s ici et %(theirs)s dans la version livrée. Votre choix est gardé.")
        )
        text = sentence % {
            "field": FIELD_NAMES.get(conflict.field, conflict.field),
            "types": ", ".join(conflict.document_types),
            "ours": _shown(conflict.field, conflict.ours),
            "theirs": _shown(conflict.field, conflict.theirs),
        }
    elif conflict.ours is None:
        text = _("suppression ici, modification dans la version livrée. Votre suppression est gardée.")
    else:
        text = _("modification ici, suppression dans la version livrée. Votre version est gardée.")
    return _located(name, conflict.place, text)


def _shown(field: str, value: Any) -> str:
    if isinstance(value, bool):
        return _("oui") if value else _("non")
    if field == "options":
        value = " ; ".join(value.values())
    if field == "defaults":
        value = " ".join(f"{name} {default.replace(' ', '#') or '--'}" for name, default in value.items())
    if value in (None, "", (), []):
        return _("(tous)") if field in ("record_types", "documented_for") else _("(rien)")
    if isinstance(value, tuple | list):
        return " ".join(item.replace(" ", "#") for item in value)
    if field == "statuses" or isinstance(value, int):
        return str(value)
    if field in ("default", "filler", "new_guide", "other_indicators"):
        value = value.replace(" ", "#")
    text = str(_NAMED_VALUES.get(field, {}).get(value, value))
    return _("« %(text)s »") % {"text": text if len(text) <= _SHOWN_LENGTH else f"{text[:_SHOWN_LENGTH]}…"}
