// Keeps the bars of a long plan readable and in sight.

const SCREENFUL = 30;

/** The zoom at which a typical screenful of rows about fills the chart. */
export function readableZoom(rows, [first, last]) {
  if (rows.length <= 2 * SCREENFUL) return 1;
  const lengths = [];
  for (let place = 0; place < rows.length; place += SCREENFUL) {
    const [from, to] = timesOf(rows.slice(place, place + SCREENFUL));
    if (to > from) lengths.push(to - from);
  }
  const typical = quantile(lengths, 0.75) ?? last - first;
  return 2 ** Math.floor(Math.log2((last - first) / typical / 1.25));
}

/** The pixels that the column of names needs to show nearly all of them whole. */
export function namesWidth(rows) {
  return (
    76 +
    quantile(
      rows.map(({ name, depth }) => 6.6 * name.length + 14 * depth),
      0.95,
    )
  );
}

/** How many pixels to pan so that most of these rows show; 0 if they do, or cannot. */
export function panFor(rows, { x }, width) {
  const [left, right] = timesOf(rows).map(x);
  const margin = Math.min(width / 5, (width - (right - left)) / 2);
  if (!(margin > 0)) return 0;
  return Math.min(left - margin, 0) + Math.max(right - width + margin, 0);
}

// A stray task or two far from the rest must not decide.
function timesOf(rows) {
  const work = rows.filter((row) => !row.isSummary);
  return [
    quantile(
      work.map((row) => row.start),
      0.1,
    ),
    quantile(
      work.map((row) => row.finish),
      0.9,
    ),
  ];
}

function quantile(values, share) {
  return Float64Array.from(values).sort()[Math.round(share * (values.length - 1))];
}
