import { createStage } from './pool-stages.js';

const RED = [0.1, 0, 0.4, 1];
const GREEN = [0.6, 0, 0.9, 1];
const BEFORE = [0, 0, 10];

const colourAt = ({ pixels }, x = 100, y = 100) => [...pixels.slice(4 * (200 * y + x), 4 * (200 * y + x) + 3)];

/** The share of the square of `half` pixels round the middle that is full in one channel alone. */
function shareOf(picture, channel, half) {
  let count = 0;
  for (let y = 100 - half; y < 100 + half; y++) {
    for (let x = 100 - half; x < 100 + half; x++) {
      count += colourAt(picture, x, y).every((value, i) => (i === channel ? value > 240 : value < 15));
    }
  }
  return count / (2 * half) ** 2;
}

/** Prints red and green in turn, until the ring has come round. Returns the least share of the newest in any view. */
export async function stack(name, depth, mode) {
  const { pool, hit, draw } = await createStage(name, { depth, mode, capacity: 3 });
  let least = 1;
  for (let i = 0; i < 20; i++) {
    pool.add(hit(0.3 * Math.sin(i), 0.3 * Math.cos(i)), { size: 6, angle: i, region: i % 2 ? GREEN : RED });
    const eye = [BEFORE, [7, 2, 6], [-9, -1, 4], [10, 20, 40], [0.3, 0.2, 1]][i % 5];
    least = Math.min(least, shareOf(await draw(eye), i % 2, 12));
  }
  return least;
}

/** The colour in the middle as the newer of two decals fades and goes, and with glass before the older. */
export async function fadeOut(name) {
  const { pool, hit, draw, addGlass } = await createStage(name);
  pool.add(hit(0, 0), { size: 2, region: RED });
  const id = pool.add(hit(0, 0), { size: 2, region: GREEN });
  // This brings the middle of the pool nearer to the camera than that of the glass.
  pool.add(hit(9, 0), { size: 1 });
  const colours = [];
  for (const step of [
    () => {},
    () => pool.setOpacity(id, 0.25),
    () => pool.remove(id),
    () => addGlass(0.5),
    () => pool.clear(),
  ]) {
    step();
    colours.push(colourAt(await draw([8, 0, 6])));
  }
  return colours;
}

/** The colour in the middle of a decal that meets the wall at 45°, halfway through its fade. */
export async function fadeByAngle(name) {
  const { pool, hit, draw } = await createStage(name);
  pool.add(hit(0, 0), { size: 2, region: GREEN, direction: [1, 0, -1], maxAngle: Math.PI / 4 + 0.2, fade: 0.4 });
  return colourAt(await draw(BEFORE));
}

/** With a stretched and mirrored parent: the share of green where a decal is, then where it has moved to and from. */
export async function move(name) {
  const { pool, hit, draw, place } = await createStage(name);
  place([1, 2, 3], [-2, 0.5, 3]);
  const look = async (x) => draw([x, 0, 10], [x, 0]);
  const { calls: none } = await look(8);
  pool.add(hit(8, 0), { size: 1, region: GREEN });
  const printed = await look(8);
  place([-15, 2, 3], [-2, 0.5, 3]);
  const [moved, left] = [await look(-8), await look(8)];
  return {
    green: [printed, moved, left].map((picture) => shareOf(picture, 1, 16)),
    calls: [moved.calls - none, left.calls - none],
  };
}

/** The share of green within a decal of 5 cm at 1,000 km from the origin, and of blue in a square three times as wide. */
export async function farAway(name) {
  const far = 1e6;
  const { pool, hit, draw } = await createStage(name, { far });
  pool.add(hit(far + 0.31, 0), { size: 0.05, region: GREEN });
  // From here the decal is 40 pixels wide.
  const picture = await draw([far + 0.31, 0, 0.125 / Math.tan(Math.PI / 12)], [far + 0.31, 0]);
  return [shareOf(picture, 1, 19), shareOf(picture, 2, 60)];
}

/** Counts the bytes that WebGL is sent, and the buffers that it holds. */
function watchBuffers() {
  const seen = { bytes: 0, buffers: 0 };
  const { prototype } = WebGL2RenderingContext;
  const watch = (name, note) => {
    const original = prototype[name];
    prototype[name] = function (...args) {
      note(...args);
      return original.apply(this, args);
    };
  };
  const send = (target, data, length) => {
    if (target !== prototype.UNIFORM_BUFFER)
      seen.bytes += length ? length * data.BYTES_PER_ELEMENT : (data.byteLength ?? data);
  };
  watch('bufferData', (target, data) => send(target, data));
  watch('bufferSubData', (target, _to, data, _from, length) => send(target, data, length));
  watch('createBuffer', () => seen.buffers++);
  watch('deleteBuffer', () => seen.buffers--);
  return seen;
}

/** Fills a pool of 1,000, and adds 100,000 more, 500 a frame. */
export async function churn(name) {
  const seen = watchBuffers();
  const { pool, hit, draw } = await createStage(name, { capacity: 1000 });
  // Each decal lies within one triangle of the wall, and so has two of its own.
  const hits = [hit(0.8, 0), hit(-0.8, 0), hit(0, 0.8)];
  const add = (count) => {
    for (let i = 0; i < count; i++) pool.add(hits[i % 3], { size: 0.2, region: GREEN });
    return draw(BEFORE);
  };
  await add(1);
  const { buffers } = seen;
  const { calls } = await add(999);
  let most = 0;
  for (let frame = 0; frame < 200; frame++) {
    seen.bytes = 0;
    await add(500);
    most = Math.max(most, seen.bytes / 500);
  }
  const colour = colourAt(await draw([0.8, 0, 10], [0.8, 0]));
  const moreBuffers = seen.buffers - buffers;
  pool.dispose();
  return { calls: calls - (await draw(BEFORE)).calls, most, moreBuffers, colour };
}

/** The share of green once the scene is changed, and then of red once the pool has had to grow. */
export async function changeBabylon(name, change) {
  const { pool, hit, draw, changes } = await createStage(name, { capacity: 100 });
  pool.add(hit(0, 0), { size: 2, region: GREEN });
  await draw(BEFORE);
  await changes[change]();
  const green = shareOf(await draw(BEFORE), 1, 30);
  for (let i = 0; i < 99; i++) pool.add(hit(0, 0), { size: 6, region: i < 98 ? GREEN : RED });
  return [green, shareOf(await draw(BEFORE), 0, 90)];
}
