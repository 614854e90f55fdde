// Labels for a time axis, as { time, label }: `minor` ones, and `major` ones to stand above them.

import { clockText, dateText, dayText, monthText, yearText } from "../plan/time.js";

const DAY = 86_400_000;
const monthAndYear = (at) => `${monthText(at)} ${yearText(at)}`;
const dayNumber = (at) => String(Number(at.slice(8, 10)));
// 1 January 1970 was a Thursday, and weeks begin on Monday.
const week = (at) => Math.floor((Date.parse(at.slice(0, 10)) / DAY + 3) / 7);
const quarter = (at) => `${yearText(at)} ${Math.floor((at.slice(5, 7) - 1) / 3)}`;

// From fine to coarse: what tells periods apart, their labels, and the pixels that each needs.
const PERIODS = [
  { key: (at) => at, minor: clockText, major: dateText, room: 42, alone: clockText },
  { key: dateText, minor: dayNumber, major: monthAndYear, room: 22, alone: dayText },
  { key: week, minor: dayNumber, major: monthAndYear, room: 24, alone: dayText },
  { key: monthAndYear, minor: monthText, major: yearText, room: 32, alone: monthAndYear },
  { key: quarter, minor: monthText, major: yearText, room: 32, alone: monthAndYear },
  { key: yearText, minor: yearText, room: 0, alone: yearText },
];

const known = new WeakMap();

/** The ticks between two pixels. With `alone`, each minor label makes sense without a major one. */
export function ticksOf(marks, scale, left, right, alone = false) {
  if (!marks.length) return { minor: numberTicks(scale, left, right), major: [] };
  if (!known.has(marks)) known.set(marks, periodsOf(marks));
  const period = known.get(marks).find(({ length, room }) => length * scale.perUnit >= room);
  const visible = (starts) => {
    const from = starts.findLastIndex((mark) => scale.x(mark.time) <= left);
    return starts.slice(Math.max(from, 0)).filter((mark) => scale.x(mark.time) < right);
  };
  const labelled = (starts, text) =>
    visible(starts).map(({ time, at }) => ({ time, label: text(at) }));
  const minor = labelled(period.starts, alone ? period.alone : period.minor);
  return {
    minor: spaced(minor, scale, left, alone ? 62 : 0),
    major: labelled(period.majorStarts, period.major),
  };
}

function periodsOf(marks) {
  const starts = (key) =>
    marks.filter((mark, index) => !index || key(mark.at) !== key(marks[index - 1].at));
  const periods = PERIODS.map((period) => {
    const own = starts(period.key);
    const lengths = Float64Array.from(
      own.slice(1),
      (mark, index) => mark.time - own[index].time,
    ).sort();
    const majorStarts = period.major ? starts(period.major) : [];
    return {
      ...period,
      starts: own,
      majorStarts,
      length: lengths[lengths.length >> 1] ?? Infinity,
    };
  });
  // Marks that come by the day have no hours to show.
  return periods.slice(periods[0].starts.length > periods[1].starts.length ? 0 : 1);
}

function spaced(ticks, scale, left, room) {
  let free = left - 0.5;
  return ticks.filter(({ time, label }) => {
    if (scale.x(time) < free) return false;
    free = scale.x(time) + Math.max(room, 6 * label.length + 6);
    return true;
  });
}

function numberTicks(scale, left, right) {
  const least = Math.max(48, 9 * scale.last.toFixed().length) / scale.perUnit;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((factor) => power * factor >= least);
  const first = Math.ceil(scale.time(left) / step);
  const count = Math.max(Math.floor(scale.time(right) / step) - first + 1, 0);
  return Array.from({ length: count }, (_, index) => {
    const time = Number(((first + index) * step).toPrecision(15));
    return { time, label: String(time) };
  });
}
