"""The SRU diagnostics that this server gives. Numbers and wording are the protocol's, and so are not translated."""

from enum import IntEnum


class DiagnosticCode(IntEnum):
    AUTHENTICATION_ERROR = 3
    UNSUPPORTED_OPERATION = 4
    UNSUPPORTED_VERSION = 5
    UNSUPPORTED_PARAMETER_VALUE = 6
    MANDATORY_PARAMETER_NOT_SUPPLIED = 7
    UNSUPPORTED_PARAMETER = 8
    QUERY_SYNTAX_ERROR = 10
    TOO_MANY_CHARACTERS_IN_QUERY = 12
    UNSUPPORTED_CONTEXT_SET = 15
    UNSUPPORTED_INDEX = 16
    UNSUPPORTED_RELATION = 19
    UNSUPPORTED_RELATION_MODIFIER = 20
    EMPTY_TERM_UNSUPPORTED = 27
    MASKING_CHARACTER_NOT_SUPPORTED = 28
    ANCHORING_CHARACTER_NOT_SUPPORTED = 31
    TERM_IN_INVALID_FORMAT_FOR_INDEX_OR_RELATION = 36
    TOO_MANY_BOOLEAN_OPERATORS_IN_QUERY = 38
    PROXIMITY_NOT_SUPPORTED = 39
    UNSUPPORTED_BOOLEAN_MODIFIER = 46
    MASKING_CHARACTER_IN_UNSUPPORTED_POSITION = 49
    FIRST_RECORD_POSITION_OUT_OF_RANGE = 61
    UNKNOWN_SCHEMA_FOR_RETRIEVAL = 66
    RECORD_NOT_AVAILABLE_IN_THIS_SCHEMA = 67
    UNSUPPORTED_RECORD_PACKING = 71
    XPATH_RETRIEVAL_UNSUPPORTED = 72
    SORT_NOT_SUPPORTED = 80
    STYLESHEETS_NOT_SUPPORTED = 110


class Diagnostic(Exception):
    def __init__(self, code: DiagnosticCode, details: object = "") -> None:
        self.uri = f"info:srw/diagnostic/1/{code.value}"
        self.message = code.name.replace("_", " ").capitalize()
        # Details quote the request, which may hold characters that XML cannot.
        self.details = "".join(each if each.isprintable() else " " for each in str(details)[:500])
