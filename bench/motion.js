/** A drag beside placing at each hit of the pointer, and a crawler beside a plain follower. */
import { figure, heading, repeated, scaled, time, timeRatio } from './measure.js';
import { ENGINES, RADIUS } from './movers.js';

const CALLS = 100;
const each = (times) => scaled(times, 1 / CALLS);

function crowd(makeStep) {
  const steps = Array.from({ length: 1000 }, makeStep);
  return () => {
    for (const step of steps) step();
  };
}

for (const { name, place, drag, behaviour, walker } of ENGINES) {
  const crawler = () => walker({ crawl: RADIUS });
  const drags = time({
    peer: place(),
    drag: repeated(CALLS, drag()),
    ...(behaviour && { behaviour: repeated(CALLS, behaviour()) }),
  });
  const steps = time({ plain: repeated(CALLS, walker()), crawl: repeated(CALLS, crawler()) });
  const frames = time({ plain: crowd(() => walker()), crawl: crowd(crawler) });

  heading(`${name}: dragging and crawling on 260,000 triangles`);
  figure('SurfaceDrag.update', scaled(each(drags.drag), 1000), 'µs');
  timeRatio("  against the engine's raycast and placeOnSurface", each(drags.drag), drags.peer, 0.1);
  if (behaviour) timeRatio('a move of SurfaceDragBehavior, against the same', each(drags.behaviour), drags.peer, 0.1);
  figure("a crawler's step of a quarter of its radius", scaled(each(steps.crawl), 1000), 'µs');
  timeRatio("  against a plain follower's", steps.crawl, steps.plain, 5);
  figure('a frame of 1,000 crawlers', frames.crawl, 'ms');
  timeRatio('  against 1,000 plain followers', frames.crawl, frames.plain);
}
