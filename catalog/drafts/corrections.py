"""Applying the correction of a finding to a sheet."""

from catalog.drafts.editing import Editing, Place
from catalog.drafts.kinds import set_guide
from catalog.drafts.sheet import GUIDE_KEY, keyed
from catalog.marc.corrections import corrected_index
from catalog.marc.findings import Finding
from catalog.marc.record import GUIDE_TAG


def apply_correction(editing: Editing, finding: Finding) -> Place:
    """Apply the correction of a finding that was made on the sheet as it stands."""
    assert finding.correction is not None
    for other in finding.correction.others:
        apply_correction(editing, finding._replace(correction=other))
    new = finding.correction.zone
    if new.tag == GUIDE_TAG:
        set_guide(editing, new.value or "")
        return Place(GUIDE_KEY)
    if (index := corrected_index(finding)) is None:
        zone = keyed(new, editing.keys)
        editing.sheet = editing.sheet.with_zone_in_order(zone)
    else:
        zone = editing.sheet.entered_zones[index].holding(new, editing.keys, keeps_unfilled=True)
        editing.put(zone)
    return Place(zone.key)
