/** Times tasks as a frame meets them: one call per turn, with the others' calls between. */

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The milliseconds of each turn of each task. All take a turn before any takes its next, so that a busy spell of the
 * machine falls on all alike. After a warm-up, it goes on for `turns` turns or `budget` ms, whichever is longer.
 */
export function time(tasks, { turns = 25, budget = 1500, warmUp = 400 } = {}) {
  const run = (least, duration) => {
    const times = Object.fromEntries(Object.keys(tasks).map((name) => [name, []]));
    const end = performance.now() + duration;
    for (let turn = 0; turn < least || performance.now() < end; turn++) {
      for (const [name, task] of Object.entries(tasks)) {
        const start = performance.now();
        task();
        times[name].push(performance.now() - start);
      }
    }
    return times;
  };
  run(2, warmUp);
  return run(turns, budget);
}

/** For a task that is too short for the clock. */
export const repeated = (count, task) => () => {
  for (let i = 0; i < count; i++) task();
};

const digits = (value) => String(Number(value.toPrecision(3)));

/** A number, or the median of a list with the range of its middle 80 %. */
function summarise(value) {
  if (typeof value === 'number') return { middle: value, range: '' };
  const sorted = value.toSorted((a, b) => a - b);
  const cut = Math.floor(sorted.length / 10);
  return { middle: median(sorted), range: `(${digits(sorted[cut])} to ${digits(sorted.at(-1 - cut))})` };
}

/** Turn by turn, `a` over `b`. */
export const ratio = (a, b) => a.map((value, turn) => value / b[turn]);
export const scaled = (times, factor) => times.map((value) => value * factor);

export function heading(text) {
  console.log(`\n${text}`);
}

/** Prints a number or a list of turns. A target is `{ least }` or `{ most }`. */
export function figure(name, value, unit, { least, most } = {}) {
  const { middle, range } = summarise(value);
  const met = least === undefined ? middle <= most : middle >= least;
  const bound = least === undefined ? `≤ ${most}` : `≥ ${least}`;
  const verdict = (least ?? most) === undefined ? '' : `target ${bound}: ${met ? 'met' : 'MISSED'}`;
  console.log(`  ${name.padEnd(70)}${digits(middle).padStart(8)} ${`${unit} ${range}`.padEnd(32)}${verdict}`.trimEnd());
}

/** Our time over the peer's. */
export const timeRatio = (name, ours, peer, most) => figure(name, ratio(ours, peer), '× the time', { most });
/** The peer's time over ours. */
export const speedup = (name, ours, peer, least) => figure(name, ratio(peer, ours), '× faster', { least });
