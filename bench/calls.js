/** Times a call beside the one that it replaces. One call is too short for the clock, so a turn makes many. */
import { seeded } from '../test/support/random.js';
import { figure, scaled, time, timeRatio } from './measure.js';

export const COUNT = 1024;
/** Unit, and uniform over the sphere. There is one more than `COUNT`, so that each has a next. */
export const directions = Array.from({ length: COUNT + 1 }, seeded(2).direction);

/** Each task makes `COUNT` calls in a loop of its own, as an app would, so that V8 compiles it for that call alone. */
export function compare(name, peerName, ours, peer, most) {
  if (!name.includes(process.argv[2] ?? '')) return;
  const ms = time({ ours, peer }, { budget: 400, warmUp: 400 });
  figure(name, scaled(ms.ours, 1e6 / COUNT), 'ns');
  timeRatio(`  against ${peerName}`, ms.ours, ms.peer, most);
}
