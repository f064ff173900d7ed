"""A person's name as it is typed in one go."""

import re

from catalog.marc.tables.rows import ZoneTable

# The groups are named after the subfields that they fill. Brackets without a figure hold no dates.
_NAME = re.compile(r"(?P<a>[^,()]+?)(?:, *(?P<m>[^()]+?))? *(?:\((?P<d>(?=[^()]*[0-9])[^()]+)\))?")
_LONGEST = 300


def split_name(text: str, table: ZoneTable) -> dict[str, str]:
    """Read `Nom, Prénom (dates)` into the subfields of a heading that has them. Any other text stays whole in `$a`."""
    is_personal = all(code in table.by_code for code in _NAME.groupindex)
    match = _NAME.fullmatch(text.strip()) if is_personal and len(text) < _LONGEST else None
    return {code: value for code, value in match.groupdict().items() if value} if match else {"a": text}
