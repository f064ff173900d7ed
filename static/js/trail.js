// The hits that a record was opened from, as they were then. Each browser tab has its own.

const KEY = "bordereau-trail";

const keep = (trail) => sessionStorage.setItem(KEY, JSON.stringify(trail));

export const startTrail = (source) => keep({ source, list: location.pathname + location.search });

// Where the record stands among those hits; null if it is not one of them.
export async function placeInTrail(recordId) {
  const trail = JSON.parse(sessionStorage.getItem(KEY));
  if (!trail) return null;
  if (!trail.ids) {
    try {
      keep(Object.assign(trail, await (await fetch(trail.source)).json()));
    } catch {
      return null;
    }
  }
  const place = trail.ids.indexOf(Number(recordId));
  if (place < 0) return null;
  const address = (id) => id && `/records/${id}/`;
  return {
    list: trail.list,
    previous: address(trail.ids[place - 1]),
    next: address(trail.ids[place + 1]),
    rank: `${trail.start + place + 1} / ${trail.start + trail.ids.length}${trail.is_whole ? "" : "+"}`,
  };
}
