// The tables that a project is edited in, and the way from an error's pointer to its cell.

import { flexible, ids, linkType, number, text, uses } from "./cells.js";

const LOWER = "One value, or two: the earliest that would do, then the preferred.";
const UPPER = "One value, or two: the preferred, then the latest that would do.";

const column = (field, title, kind, width, hint = "") => ({ field, title, kind, width, hint });

export const SHEETS = {
  tasks: {
    noun: "task",
    columns: [
      column("name", "Name", text, 176),
      column("id", "Id", text, 84, "Links follow when you change an id."),
      column(
        "duration",
        "Duration",
        flexible,
        104,
        "“5” is fixed. “3, 5” prefers 5 and goes down to 3. Units work too: 4h, 2w.",
      ),
      column(
        "estimate",
        "Estimate",
        flexible,
        88,
        "In place of a duration: optimistic, likely, pessimistic.",
      ),
      column(
        "after",
        "After",
        ids,
        140,
        "The ids of the tasks that finish first, with commas between.",
      ),
      column("ready", "Ready", flexible, 176, LOWER),
      column("due", "Due", flexible, 176, UPPER),
      column("uses", "Uses", uses, 104, "Resources and their units, such as “crew: 2”."),
      column("parent", "Part of", text, 96, "The id of the summary task above this one."),
      column("start_by", "Start by", flexible, 176, UPPER),
      column("finish_after", "Finish after", flexible, 176, LOWER),
    ],
  },
  links: {
    noun: "link",
    columns: [
      column("from", "From", text, 176, "The id of the predecessor."),
      column("to", "To", text, 176, "The id of the successor."),
      {
        ...column("type", "Type", linkType, 84, "FS, SS, FF or SF: F for finish, S for start."),
        otherwise: "FS",
      },
      column("lag", "Lag", flexible, 140, "The least gap. “1, 3” prefers 3 and goes down to 1."),
      column(
        "max_lag",
        "Longest lag",
        flexible,
        140,
        "The most gap. “5, 8” prefers 5 and goes up to 8.",
      ),
    ],
  },
  resources: {
    noun: "resource",
    columns: [
      column("name", "Name", text, 176),
      column("id", "Id", text, 140, "What tasks call it under Uses."),
      {
        ...column("capacity", "Capacity", number, 104, "The units there are at any time."),
        otherwise: "1",
      },
    ],
  },
};

/** The cell that a JSON pointer leads into; null if it is about the project as a whole. */
export function cellAt(pointer, project) {
  const [, sheet, place, field] = pointer.split("/");
  if (!Object.hasOwn(SHEETS, sheet) || !project[sheet]?.[place]) return null;
  const { columns } = SHEETS[sheet];
  const found = columns.find((one) => one.field === field) ?? columns[0];
  return { sheet, index: Number(place), field: found.field };
}

export function cellName({ sheet, index, field }, project) {
  const { noun, columns } = SHEETS[sheet];
  const { name, id } = project[sheet][index];
  return `${columns.find((one) => one.field === field).title} of ${name || id || `${noun} ${index + 1}`}`;
}
