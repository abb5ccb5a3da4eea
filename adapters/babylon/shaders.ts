import { ShaderStore } from '@babylonjs/core/Engines/shaderStore.js';
import { glsl, wgsl } from '../../src/shaders/index.js';

/**
 * Makes `#include<shortestArc>` work in Babylon's GLSL and WGSL shaders. It defines the functions of
 * `shortest-arc/shaders`. Calling it again does no harm.
 */
export function registerShaderIncludes(): void {
  ShaderStore.IncludesShadersStore.shortestArc = glsl;
  ShaderStore.IncludesShadersStoreWGSL.shortestArc = wgsl;
}
