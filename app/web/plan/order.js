// The order that the search chose for tasks that share a resource.

/** The project with that order as links, so that solving it again needs no search. */
export function inChosenOrder(project, schedule) {
  const added = (schedule.precedences ?? []).map(({ from, to }) => ({ from, to }));
  return added.length ? { ...project, links: [...(project.links ?? []), ...added] } : project;
}
