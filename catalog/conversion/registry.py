"""The formats that records can be exported in. The command, the menus and the API all read this."""

from collections.abc import Mapping

from catalog.conversion.marc21 import MARC21_TARGET
from catalog.conversion.target import Target
from catalog.conversion.unimarc import UNIMARC_TARGET

TARGETS: Mapping[str, Target] = {target.code: target for target in (UNIMARC_TARGET, MARC21_TARGET)}
