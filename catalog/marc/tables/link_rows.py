"""The rows that say how a zone links to other records."""

from dataclasses import dataclass
from enum import StrEnum

SAME_TYPE = "="
ANY_INDICATOR = "*"


class LinkKind(StrEnum):
    HEADING = "heading"
    SUBJECT = "subject"  # one link for the head, and one for each subdivision
    SEE_ALSO = "see_also"
    RECORD = "record"
    MEMBER = "member"  # to the series or the set of which the record is a volume
    EARLIER = "earlier"  # to a former title
    LATER = "later"
    MERGING = "merging"  # to a title with which this one merges
    PART = "part"  # from an analytic to its host, by its 001; no zone has this kind


TO_AUTHORITIES = (LinkKind.HEADING, LinkKind.SUBJECT, LinkKind.SEE_ALSO)
TITLE_CHANGES = (LinkKind.EARLIER, LinkKind.LATER, LinkKind.MERGING)
TO_RECORDS = (LinkKind.RECORD, LinkKind.MEMBER, *TITLE_CHANGES, LinkKind.PART)
# Two records that name each other by one of these make a circle.
ONE_WAY = (LinkKind.MEMBER, LinkKind.EARLIER, LinkKind.LATER)


class LinkRole(StrEnum):
    TARGET = "target"
    SUBDIVISION = "subdivision"
    RECIPROCAL = "reciprocal"
    COPY = "copy"
    HEADING_TAG = "heading_tag"
    VOLUME_NUMBER = "volume_number"
    LEFT_BEHIND = "left_behind"
    CLOSING = "closing"
    OWN_NUMBER = "own_number"
    SOURCE = "source"


# The fields that each role reads. The first is required, except for a target.
ROLE_FIELDS: dict[str, tuple[str, ...]] = {
    # The zone may name a record of this type, whose heading has this tag. Only `subfields` are copied, if it is set.
    LinkRole.TARGET: ("record_type", "tag", "subfields"),
    # The same for a subdivision, in which the heading's first subfield takes the code `subfield`.
    LinkRole.SUBDIVISION: ("subfield", "record_type", "tag"),
    # With these `indicators`, the target links back in the zone `tag`.
    LinkRole.RECIPROCAL: ("tag", "indicators", "other_indicators"),
    # On a zone of the target: a link to its record copies its `subfields`, punctuated, into `subfield`.
    LinkRole.COPY: ("subfield", "subfields", "indicators"),
    # `subfield` holds the tag of the target's heading.
    LinkRole.HEADING_TAG: ("subfield",),
    # These `subfields`, in the order that the zone has them, order the volumes.
    LinkRole.VOLUME_NUMBER: ("subfields",),
    # A new title starts without this zone of the former one, or without only its `subfield`.
    LinkRole.LEFT_BEHIND: ("tag", "subfield"),
    # With these `indicators` the former title has ceased, and its last issue goes in this `subfield` of `tag`.
    LinkRole.CLOSING: ("tag", "subfield", "indicators"),
    # `subfield` holds the document's own ISBN or ISSN: two records that share one may be duplicates.
    LinkRole.OWN_NUMBER: ("subfield",),
    # `subfield` holds the number of the record that this one was derived from, and `subfields` the name of its source.
    LinkRole.SOURCE: ("subfield", "subfields"),
}


def indicators_match(pattern: str, indicators: str) -> bool:
    pairs = zip(pattern, indicators.ljust(2), strict=False)
    return all(wanted in (ANY_INDICATOR, value) for wanted, value in pairs)


@dataclass(frozen=True, kw_only=True)
class LinkRow:
    role: str
    record_type: str = ""  # empty: any type; `SAME_TYPE`: that of the record that links
    tag: str = ""
    subfield: str = ""
    subfields: str = ""
    indicators: str = ""  # `ANY_INDICATOR` accepts any value
    other_indicators: str = ""  # `ANY_INDICATOR` repeats the value

    def accepts(self, indicators: str) -> bool:
        return indicators_match(self.indicators, indicators)

    def mirrored(self, indicators: str) -> str:
        pairs = zip(self.other_indicators.ljust(2), indicators.ljust(2), strict=False)
        return "".join(value if wanted == ANY_INDICATOR else wanted for wanted, value in pairs)
