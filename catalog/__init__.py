"""The catalogue. docs/python-api.md says which of its names a script may rely on."""

import sys

from catalog.moves import MovedModules

# First, or `catalog.importing.files` would be found in `catalog/imports/` and loaded a second time.
sys.meta_path.insert(0, MovedModules())
