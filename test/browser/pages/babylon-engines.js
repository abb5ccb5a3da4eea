import '@babylonjs/core/Engines/AbstractEngine/abstractEngine.alpha.js';
import '@babylonjs/core/Engines/Extensions/engine.multiRender.js';
import '@babylonjs/core/Engines/WebGPU/Extensions/index.js';
import '@babylonjs/core/Rendering/depthPeelingSceneComponent.js';
import '@babylonjs/core/Rendering/prePassRendererSceneComponent.js';
import '@babylonjs/core/Shaders/oitFinal.fragment.js';
import '@babylonjs/core/ShadersWGSL/oitFinal.fragment.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { pixelsOf } from './pictures.js';

/** WebGPU comes without its compatibility mode, which is the harder case. */
export async function createEngine(kind, canvas, options) {
  if (kind !== 'WebGPU') return new Engine(canvas, false, options);
  const engine = new WebGPUEngine(canvas, { ...options, antialias: false });
  await engine.initAsync();
  return Object.assign(engine, { compatibilityMode: false });
}

/** The pixels of the first frame in which all is ready. Some passes get ready only by being drawn. */
export async function drawScene(scene) {
  const engine = scene.getEngine();
  for (;;) {
    const ready = scene.isReady(true) && scene.cameras.every((camera) => camera.isReady(true));
    engine.beginFrame();
    scene.render();
    engine.endFrame();
    if (ready) return pixelsOf(engine.getRenderingCanvas());
    await new Promise(requestAnimationFrame);
  }
}
