import { ShaderStore } from '@babylonjs/core/Engines/shaderStore.js';
import { glsl, wgsl } from '../../src/shaders/index.js';

/**
 * Makes `#include<shortestArc>` work in Babylon's GLSL and WGSL shaders. It defines the functions of
 * `shortest-arc/shaders`. It is safe to call more than once.
 */
export function registerShaderIncludes(): void {
  ShaderStore.IncludesShadersStore.shortestArc = glsl;
  ShaderStore.IncludesShadersStoreWGSL.shortestArc = wgsl;
}
