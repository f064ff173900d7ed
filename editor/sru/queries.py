"""CQL as the records that it finds. Each clause is said in the catalogue's query language, which does the searching."""

import logging
import operator
import re
import threading
from collections.abc import Iterator
from functools import cache, reduce
from typing import NamedTuple

from cql import CQLLexerError, CQLParser12, CQLParserError
from cql.parser import CQLSearchClause, CQLTriple
from django.db.models import Q, QuerySet

from catalog.marc.folding import plain
from catalog.models import Record
from catalog.models.keys import key
from catalog.search import Criteria, matching_records
from catalog.search.queries import named_term, parse
from editor.sru.diagnostics import Diagnostic, DiagnosticCode

MAX_QUERY_LENGTH = 1_000
MAX_BOOLEANS = 20
_MAX_WORDS = 50
CONTEXT_SETS = {
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "bath": "http://zing.z3950.org/cql/bath/2.0/",
    "rec": "info:srw/cql-context-set/2/rec-1.1",
}
_WORDS = ("=", "all", "any")
_VALUE = ("=", "==", "exact", "all", "any")


class CqlIndex(NamedTuple):
    context_set: str
    name: str
    relations: tuple[str, ...]
    term_name: str = ""  # in the catalogue's query language


ANYWHERE = CqlIndex("cql", "serverChoice", _WORDS)
EVERYTHING = CqlIndex("cql", "allRecords", ("=",))
IDENTIFIER = CqlIndex("rec", "id", _VALUE)
DATE = CqlIndex("dc", "date", (*_VALUE, "<", "<=", ">", ">=", "within"), "annee")
INDEXES = [
    ANYWHERE,
    CqlIndex("dc", "title", _WORDS, "titre"),
    CqlIndex("dc", "creator", _WORDS, "auteur"),
    CqlIndex("dc", "subject", _WORDS, "sujet"),
    CqlIndex("dc", "publisher", _WORDS, "editeur"),
    CqlIndex("dc", "language", _VALUE, "langue"),
    DATE,
    CqlIndex("bath", "isbn", _VALUE, "numero"),
    CqlIndex("bath", "issn", _VALUE, "numero"),
    IDENTIFIER,
    EVERYTHING,
]
_BY_NAME = {name.lower(): each for each in INDEXES for name in (each.name, f"{each.context_set}.{each.name}")}
_BY_NAME["srw.serverchoice"] = ANYWHERE  # CQL 1.1

_ESCAPED = re.compile(r"\\(.)", re.DOTALL)
# A question mark that ends a word is punctuation: clients send titles as they were typed.
_REFUSED_MASKS = {
    re.compile(r"\?\w"): DiagnosticCode.MASKING_CHARACTER_NOT_SUPPORTED,
    re.compile(r"\^"): DiagnosticCode.ANCHORING_CHARACTER_NOT_SUPPORTED,
    re.compile(r"\*\w|(?<![\w\u0300-\u036f])\*"): DiagnosticCode.MASKING_CHARACTER_IN_UNSUPPORTED_POSITION,
}

_parser_lock = threading.Lock()
logging.getLogger("cql").setLevel(logging.CRITICAL)  # it logs a client's every slip as an error

Node = CQLTriple | CQLSearchClause


def found_by(query: str, *, authorities: bool) -> QuerySet[Record]:
    """Return the live records that a CQL query finds, in no order. Raises `Diagnostic`."""
    root = _parsed(query)
    if sum(isinstance(node, CQLTriple) for node in _nodes(root)) > MAX_BOOLEANS:
        raise Diagnostic(DiagnosticCode.TOO_MANY_BOOLEAN_OPERATORS_IN_QUERY, MAX_BOOLEANS)
    if root.sortSpecs:
        raise Diagnostic(DiagnosticCode.SORT_NOT_SUPPORTED)
    translator = _Translator(authorities)
    found = translator.translate(root)
    if isinstance(found, str):
        return _matching(found, authorities)
    return matching_records(Criteria(authorities=authorities)).filter(found)


def _matching(text: str, authorities: bool) -> QuerySet[Record]:
    if parse(text).is_cut:
        raise Diagnostic(DiagnosticCode.TOO_MANY_BOOLEAN_OPERATORS_IN_QUERY, MAX_BOOLEANS)
    return matching_records(Criteria(text, authorities))


@cache
def _parser() -> CQLParser12:
    parser = CQLParser12()
    parser.build()
    return parser


def _parsed(query: str) -> Node:
    if len(query) > MAX_QUERY_LENGTH:
        raise Diagnostic(DiagnosticCode.TOO_MANY_CHARACTERS_IN_QUERY, MAX_QUERY_LENGTH)
    try:
        with _parser_lock:
            return _parser().parse(query, tracking=True).root
    except (CQLLexerError, CQLParserError):
        raise Diagnostic(DiagnosticCode.QUERY_SYNTAX_ERROR, query) from None


def _nodes(node: Node) -> Iterator[Node]:
    yield node
    if isinstance(node, CQLTriple):
        yield from _nodes(node.left)
        yield from _nodes(node.right)


class _Translator:
    """It turns CQL into one query text wherever it can, since the index answers one query faster than several."""

    def __init__(self, authorities: bool) -> None:
        self._authorities = authorities
        self._word_count = 0

    def translate(self, node: Node) -> str | Q:
        for assignment in node.prefixes:
            if CONTEXT_SETS.get((assignment.prefix or "dc").lower()) != assignment.uri:
                raise Diagnostic(DiagnosticCode.UNSUPPORTED_CONTEXT_SET, assignment.uri)
        return self._combination(node) if isinstance(node, CQLTriple) else self._clause(node)

    def _combination(self, node: CQLTriple) -> str | Q:
        boolean = node.operator.value.lower()
        if boolean == "prox":
            raise Diagnostic(DiagnosticCode.PROXIMITY_NOT_SUPPORTED)
        if node.operator.modifiers:
            raise Diagnostic(DiagnosticCode.UNSUPPORTED_BOOLEAN_MODIFIER, node.operator.modifiers[0].name)
        left, right = self.translate(node.left), self.translate(node.right)
        if boolean == "and" and isinstance(left, str) and isinstance(right, str):
            return f"{left} {right}"
        left, right = self._filter(left), self._filter(right)
        return {"and": left & right, "or": left | right, "not": left & ~right}[boolean]

    def _clause(self, clause: CQLSearchClause) -> str | Q:
        index = _BY_NAME.get(str(clause.index or ANYWHERE.name).lower())
        if index is None:
            raise Diagnostic(DiagnosticCode.UNSUPPORTED_INDEX, clause.index)
        relation = _relation(clause, index)
        if index == EVERYTHING:
            return Q(pk__isnull=False)
        if not (words := clause.term.split()):
            raise Diagnostic(DiagnosticCode.EMPTY_TERM_UNSUPPORTED)
        self._word_count += len(words)
        if self._word_count > _MAX_WORDS:
            raise Diagnostic(DiagnosticCode.TOO_MANY_BOOLEAN_OPERATORS_IN_QUERY, MAX_BOOLEANS)
        if relation == "any":
            return reduce(operator.or_, [self._filter(_term(index, "=", word)) for word in words])
        return _term(index, relation, clause.term)

    def _filter(self, found: str | Q) -> Q:
        if isinstance(found, Q):
            return found
        return Q(pk__in=_matching(found, self._authorities).values("pk"))


def _relation(clause: CQLSearchClause, index: CqlIndex) -> str:
    if clause.relation is None:
        return "="
    if clause.relation.modifiers:
        raise Diagnostic(DiagnosticCode.UNSUPPORTED_RELATION_MODIFIER, clause.relation.modifiers[0].name)
    relation = str(clause.relation.comparitor).lower().removeprefix("cql.")
    if relation not in (*index.relations, "scr"):
        raise Diagnostic(DiagnosticCode.UNSUPPORTED_RELATION, clause.relation.comparitor)
    return "=" if relation == "scr" else relation


def _term(index: CqlIndex, relation: str, term: str) -> str | Q:
    if index == DATE:
        return _years(relation, term)
    unescaped = _ESCAPED.sub(lambda match: match[1] if match[1] not in "*?^" else " ", term)
    if index == IDENTIFIER:
        if "*" in unescaped:
            raise Diagnostic(DiagnosticCode.MASKING_CHARACTER_NOT_SUPPORTED, term)
        return Q(identifier=key(_ESCAPED.sub(r"\1", term).strip()))
    for pattern, code in _REFUSED_MASKS.items():
        if pattern.search(unescaped):
            raise Diagnostic(code, term)
    if not plain(unescaped):
        return Q(pk__in=[])
    # With no colon, no word can be taken for a named term.
    return named_term(index.term_name, unescaped) if index.term_name else unescaped.replace(":", " ")


def _years(relation: str, term: str) -> str | Q:
    if not re.fullmatch(r"[0-9]{4}\s+[0-9]{4}" if relation == "within" else "[0-9]{4}", term.strip()):
        raise Diagnostic(DiagnosticCode.TERM_IN_INVALID_FORMAT_FOR_INDEX_OR_RELATION, term)
    years = [int(year) for year in term.split()]
    open_ended = {"<": (0, years[0] - 1), "<=": (0, years[0]), ">": (years[0] + 1, 9999), ">=": (years[0], 9999)}
    first, last = open_ended.get(relation, (years[0], years[-1]))
    return f"{DATE.term_name}:{first:04}-{last:04}" if first <= last else Q(pk__in=[])
