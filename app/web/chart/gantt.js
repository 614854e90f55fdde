// The Gantt chart's scrolling, zoom and folding.

import { byId, oncePerFrame } from "../dom.js";
import { viewOf } from "../plan/view.js";
import { state, watch } from "../state/store.js";
import { HEAD } from "./axis.js";
import { draw } from "./draw.js";
import { panFor, readableZoom } from "./framing.js";
import { listen } from "./input.js";
import { linksByPlace } from "./links.js";
import { LANE } from "./load.js";
import { chartSpan, scaleOf } from "./scale.js";
import { ROW } from "./shapes.js";
import { shownRows, unfoldAbove } from "./shown.js";

const PADDING = 14;
const SETTLE_MILLISECONDS = 150;
const MANY_LINKS = 200;
const MOST_ZOOM = 256;

const box = byId("gantt");
const [extent, frame, canvas, names] = [".extent", ".view", "svg", ".names"].map((part) =>
  box.querySelector(part),
);
const chart = { view: null, span: null, rows: [], links: [], folded: new Set(), zoom: null };
const redraw = oncePerFrame(paint);

// Scrolling sideways would cut short a scroll that is under way, so the pan waits here till then.
const following = { top: 0, pan: 0, timer: null };

export function startGantt() {
  watch(["result", "ordering"], () => {
    chart.view = viewOf(state);
    chart.span = chart.view?.rows.length ? chartSpan(chart.view) : null;
    box.hidden = chart.view?.rows.length === 0;
    if (!chart.view) {
      chart.folded.clear();
      chart.zoom = null;
      box.scrollTo(0, 0);
    }
    listRows();
    if (chart.span && chart.zoom === null) setZoom(readableZoom(chart.rows, chart.span));
  });
  watch(["chain"], ({ chain }) => reveal([...(chain?.tasks ?? [])]));
  watch(["task"], ({ task }) => reveal(task === null ? [] : [task]));
  box.addEventListener("scroll", onScroll);
  new ResizeObserver(redraw).observe(box);
  byId("zoom-in").addEventListener("click", () => setZoom(chart.zoom * 2));
  byId("zoom-out").addEventListener("click", () => setZoom(chart.zoom / 2));
  listen(box, { chart, rowAt, fold, zoomBy: (factor) => setZoom(chart.zoom * factor) });
}

function listRows() {
  chart.rows = chart.view ? shownRows(chart.view, state.chain, chart.folded) : [];
  box.classList.toggle("dense", chart.view?.links.length > MANY_LINKS);
  chart.links = linksByPlace(chart.view?.links ?? [], chart.rows);
  extent.style.height = `${HEAD + chart.rows.length * ROW + lanesHeight() + 6}px`;
  redraw();
}

function paint() {
  frame.hidden = !chart.span;
  if (!chart.span) return;
  Object.assign(frame.style, { width: `${box.clientWidth}px`, height: `${box.clientHeight}px` });
  extent.style.width = `${names.offsetWidth + plotWidth() * chart.zoom}px`;
  const sight = {
    top: box.scrollTop,
    width: plotWidth(),
    height: box.clientHeight,
    scale: scale(),
    lanesTop: lanesTop(),
  };
  draw(canvas, names, chart, sight, state);
}

const plotWidth = () => box.clientWidth - names.offsetWidth;
const scrollLeft = () => box.scrollLeft + following.pan;
const scale = () =>
  scaleOf(chart.span, PADDING - scrollLeft(), plotWidth() * chart.zoom - PADDING - scrollLeft());
const lanesHeight = () => LANE * (chart.view?.schedule.resources?.length ?? 0);
// A few lanes stay in sight. Many would leave no room for tasks, so they follow the last one.
const pinnedHeight = () => (lanesHeight() <= box.clientHeight / 3 ? lanesHeight() : 0);

function lanesTop() {
  const belowRows = HEAD + chart.rows.length * ROW + 6 - box.scrollTop;
  return pinnedHeight() ? Math.min(belowRows, box.clientHeight - pinnedHeight()) : belowRows;
}

function rowAt({ clientY }) {
  const y = clientY - box.getBoundingClientRect().top;
  return y > HEAD && y < lanesTop()
    ? chart.rows[Math.floor((y - HEAD + box.scrollTop) / ROW)]
    : undefined;
}

function fold(row, isFolded) {
  if (isFolded && row.isSummary) chart.folded.add(row.id);
  else chart.folded.delete(row.id);
  listRows();
}

function onScroll() {
  if (box.scrollTop !== following.top && chart.span) followRows();
  following.top = box.scrollTop;
  clearTimeout(following.timer);
  following.timer = setTimeout(panBy, SETTLE_MILLISECONDS, 0);
  redraw();
}

function followRows() {
  const first = Math.floor(box.scrollTop / ROW);
  const rows = chart.rows.slice(first, first + Math.ceil((box.clientHeight - HEAD) / ROW));
  const wanted = scrollLeft() + panFor(rows, scale(), plotWidth());
  following.pan = Math.min(Math.max(wanted, 0), plotWidth() * (chart.zoom - 1)) - box.scrollLeft;
}

function panBy(pixels) {
  if (pixels || following.pan) box.scrollLeft = scrollLeft() + pixels;
  following.pan = 0;
}

function setZoom(wanted) {
  const selected = chart.view.rowOf.get(state.task);
  const centre = selected?.start ?? (chart.zoom && scale().time(plotWidth() / 2)) ?? chart.span[0];
  chart.zoom = Math.min(Math.max(wanted, 1), MOST_ZOOM);
  byId("zoom-out").disabled = chart.zoom === 1;
  byId("zoom-in").disabled = chart.zoom === MOST_ZOOM;
  paint();
  panBy(scale().x(centre) - plotWidth() / 2);
  if (!selected) followRows();
  panBy(0);
}

/** Bring the first of these tasks into sight. */
function reveal(ids) {
  if (!chart.span) return;
  unfoldAbove(chart.view, ids, chart.folded);
  listRows();
  const place = chart.rows.findIndex((row) => row.id === ids[0]);
  if (place < 0) return;
  const room = box.clientHeight - HEAD - pinnedHeight();
  box.scrollTop = Math.min(
    Math.max(box.scrollTop, (place + 1.5) * ROW - room),
    (place - 0.5) * ROW,
  );
  const [left, right] = [chart.rows[place].start, chart.rows[place].finish].map(scale().x);
  following.top = box.scrollTop;
  if (ids.length > 1) followRows();
  panBy(ids.length === 1 && (right < 0 || left > plotWidth()) ? left - plotWidth() / 3 : 0);
}
