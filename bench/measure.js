import { Bench } from 'tinybench';

const ROUNDS = 9;

/**
 * The milliseconds of each task: its median in its best round. The tasks take turns over several rounds, so that a
 * busy spell of the machine decides no ratio.
 */
export function time(tasks, { budget = 100, rounds = ROUNDS } = {}) {
  const medians = Object.fromEntries(Object.keys(tasks).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    const bench = new Bench({ time: budget, iterations: 3, warmup: round === 0, warmupIterations: 2, throws: true });
    for (const [name, task] of Object.entries(tasks)) bench.add(name, task, { async: false });
    for (const { name, result } of bench.runSync()) medians[name].push(result.latency.p50);
  }
  return Object.fromEntries(Object.entries(medians).map(([name, all]) => [name, Math.min(...all)]));
}

const digits = (value) => String(Number(value.toPrecision(3)));

export function heading(text) {
  console.log(`\n${text}`);
}

export function figure(name, value, unit) {
  console.log(`  ${name.padEnd(62)}${digits(value).padStart(8)} ${unit}`);
}

/** A figure beside its target, which is `{ least }` or `{ most }`. */
export function verdict(name, value, unit, { least, most }) {
  const met = least === undefined ? value <= most : value >= least;
  figure(
    name,
    value,
    `${unit.padEnd(12)} target ${least === undefined ? `≤ ${most}` : `≥ ${least}`}: ${met ? 'met' : 'MISSED'}`,
  );
}

export const speedup = (name, peer, ours, least) => verdict(name, peer / ours, '× faster', { least });
