// Which rows the Gantt chart lists.

// In a longer plan a chain's tasks lie screens apart, so the others make way.
const MOST_AROUND_A_CHAIN = 60;

export const showsOnlyChain = (view, chain) =>
  Boolean(chain) && view.rows.length > MOST_AROUND_A_CHAIN;

export function shownRows(view, chain, folded) {
  if (showsOnlyChain(view, chain)) return view.rows.filter((row) => chain.tasks.has(row.id));
  let hiddenBelow = Infinity;
  return view.rows.filter((row) => {
    if (row.depth > hiddenBelow) return false;
    hiddenBelow = folded.has(row.id) ? row.depth : Infinity;
    return true;
  });
}

/** Open every summary above these tasks. */
export function unfoldAbove(view, ids, folded) {
  for (const id of folded.size ? ids : []) {
    for (let row = view.rowOf.get(id); row; row = view.rowOf.get(row.task.parent)) {
      folded.delete(row.task.parent);
    }
  }
}
