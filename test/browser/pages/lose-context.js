/** Loses the canvas's context and gets it back. `restored` gives a promise for when the engine has caught up. */
export async function loseContext(canvas, restored) {
  const switcher = canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
  const lost = new Promise((resolve) => canvas.addEventListener('webglcontextlost', () => setTimeout(resolve)));
  const ready = restored();
  switcher.loseContext();
  await lost;
  switcher.restoreContext();
  await ready;
}
