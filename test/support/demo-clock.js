/** Steps the demo's frames by hand. Left to itself, it keeps a software renderer busy with frames that no test reads. */

/** Runs in the page. */
function install() {
  const nextRealFrame = requestAnimationFrame.bind(window);
  const gl = WebGL2RenderingContext.prototype;
  const draws = ['clear', 'drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced'];
  const real = Object.fromEntries(draws.map((name) => [name, gl[name]]));
  const skipped = Object.fromEntries(draws.map((name) => [name, () => {}]));
  const waiting = [];
  let now = performance.now();
  window.requestAnimationFrame = (callback) => waiting.push(callback);
  window.stepFrames = async (count) => {
    // The browser reports a resize, and runs a frame that was asked for earlier, only in a frame of its own.
    await new Promise(nextRealFrame);
    for (let left = count; left > 0; left--) {
      Object.assign(gl, left > 1 ? skipped : real);
      now += 100;
      for (const callback of waiting.splice(0)) callback(now);
    }
  };
}

/** From now on, also after a reload, time passes only in {@link frames}. */
export async function holdClock(page) {
  await page.addInitScript(install);
  await page.evaluate(install);
}

/** Runs frames of 0.1 s each. Only the last is rasterised. */
export const frames = (page, count = 1) => page.evaluate((count) => window.stepFrames(count), count);
