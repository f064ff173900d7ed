"""The full-text index over `SearchEntry.terms`, which no model field can describe."""

from typing import Any

from django.db import migrations

_ADD = "INSERT INTO catalog_fulltext (rowid, terms) VALUES (new.record_id, new.terms);"
_REMOVE = "INSERT INTO catalog_fulltext (catalog_fulltext, rowid, terms) VALUES ('delete', old.record_id, old.terms);"

CREATE = {
    # The `ascii` tokenizer leaves every other character alone: the terms are cut and folded already.
    "sqlite": [
        """CREATE VIRTUAL TABLE catalog_fulltext USING fts5(
            terms, content='catalog_searchentry', content_rowid='record_id',
            detail=none, columnsize=0, tokenize="ascii tokenchars '_'")""",
        f"CREATE TRIGGER fulltext_insert AFTER INSERT ON catalog_searchentry BEGIN {_ADD} END",
        f"CREATE TRIGGER fulltext_update AFTER UPDATE ON catalog_searchentry BEGIN {_REMOVE} {_ADD} END",
        f"CREATE TRIGGER fulltext_delete AFTER DELETE ON catalog_searchentry BEGIN {_REMOVE} END",
    ],
    "postgresql": [
        """ALTER TABLE catalog_searchentry ADD COLUMN vector tsvector
            GENERATED ALWAYS AS (array_to_tsvector(string_to_array(terms, ' '))) STORED""",
        "CREATE INDEX catalog_fulltext ON catalog_searchentry USING gin (vector)",
        # For a common term the planner reads entries from the newest on, and must not wade through the other kind.
        """ALTER TABLE catalog_searchentry ADD COLUMN is_authority boolean
            GENERATED ALWAYS AS (starts_with(terms, '_authority')) STORED""",
        "CREATE INDEX catalog_entry_by_kind ON catalog_searchentry (is_authority, record_id)",
    ],
}
DROP = {
    "sqlite": [
        *(f"DROP TRIGGER fulltext_{event}" for event in ("insert", "update", "delete")),
        "DROP TABLE catalog_fulltext",
    ],
    "postgresql": ["ALTER TABLE catalog_searchentry DROP COLUMN vector, DROP COLUMN is_authority"],
}


def create(apps: Any, schema_editor: Any) -> None:
    for statement in CREATE[schema_editor.connection.vendor]:
        schema_editor.execute(statement)


def drop(apps: Any, schema_editor: Any) -> None:
    for statement in DROP[schema_editor.connection.vendor]:
        schema_editor.execute(statement)


class Migration(migrations.Migration):
    dependencies = [("catalog", "0001_initial")]
    operations = [migrations.RunPython(create, drop)]
