import { glsl } from 'shortest-arc/shaders';
import { alignInstances } from 'shortest-arc/three';
import { InstancedMesh, MeshStandardMaterial, Vector2 } from 'three';
import { AIM_GLSL, ARROW, animateArrows, grid } from '../../shared/arrows.js';
import { ACCENT } from '../../shared/models.js';
import { toGeometry } from '../models.js';
import type { Stage } from '../stage.js';

export function build(stage: Stage): void {
  const material = new MeshStandardMaterial({ color: ACCENT, roughness: 0.5 });
  const field = new InstancedMesh(toGeometry(ARROW), material, 11 * 11);
  alignInstances(field, grid(11));
  stage.scene.add(field);
  const wave = { value: new Vector2() };
  stage.onFrame(animateArrows(stage, (phase, ripple) => wave.value.set(phase, ripple)));

  // #region shown
  const turnNormal = `
    vec3 aim = aimAt(instanceMatrix[3].xyz);
    vec4 q = quatFromTo(vec3(0.0, 1.0, 0.0), aim);
    vec3 objectNormal = quatRotate(q, normal);`;
  const turnPosition = `
    vec3 transformed = quatRotate(q, position);`;

  material.onBeforeCompile = (shader): void => {
    shader.uniforms.wave = wave;
    const main = shader.vertexShader
      .replace('#include <beginnormal_vertex>', turnNormal)
      .replace('#include <begin_vertex>', turnPosition);
    shader.vertexShader = glsl + AIM_GLSL + main;
  };
  // #endregion
}
