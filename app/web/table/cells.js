// How values are typed. Each kind has `write` (value to text) and `read` (text to value).
// What cannot be made sense of goes to the server as it is, which says what is wrong with it.

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const OPEN_SIDE = /^(-|–|null)$/;
// Commas part items, except inside double quotes.
const ITEM = /(?:"(?:[^"]|"")*"|[^,])+/g;

export function pointOf(typed) {
  if (OPEN_SIDE.test(typed)) return null;
  return NUMBER.test(typed) && Number.isFinite(Number(typed)) ? Number(typed) : typed;
}

const itemsOf = (typed) => (typed.match(ITEM) ?? []).map((item) => item.trim()).filter(Boolean);
const quoted = (id) => (/[,:"]|^\s|\s$/.test(id) ? `"${id.replaceAll('"', '""')}"` : id);
const unquoted = (item) => (/^".*"$/s.test(item) ? item.slice(1, -1).replaceAll('""', '"') : item);

export const text = { write: String, read: (typed) => typed };

export const number = { write: String, read: pointOf };

export const linkType = { write: String, read: (typed) => typed.toUpperCase() };

export const flexible = {
  write: (value) =>
    [value]
      .flat()
      .map((point) => point ?? "-")
      .join(", "),
  read(typed) {
    const points = typed
      .replace(/^\[|\]$/g, "")
      .split(/[,;]|\.\.| to /)
      .map((part) => pointOf(part.trim()));
    return points.length === 1 ? (points[0] ?? undefined) : points;
  },
};

export const ids = {
  write: (value) => value.map(quoted).join(", "),
  read: (typed) => itemsOf(typed).map(unquoted),
};

export const uses = {
  write: (value) =>
    Object.entries(value)
      .map(([id, units]) => `${quoted(id)}: ${units}`)
      .join(", "),
  read: (typed) =>
    Object.fromEntries(
      itemsOf(typed).map((item) => {
        const [, id, units] = item.match(/^(.*):([^:"]*)$/s) ?? [null, item, "1"];
        return [unquoted(id.trim()), pointOf(units.trim())];
      }),
    ),
};
