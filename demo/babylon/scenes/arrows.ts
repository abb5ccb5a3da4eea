import { ShaderMaterial } from '@babylonjs/core/Materials/shaderMaterial.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Vector2 } from '@babylonjs/core/Maths/math.vector.js';
import { alignInstances, registerShaderIncludes } from 'shortest-arc/babylon';
import { AIM_GLSL, ARROW, animateArrows, grid } from '../../shared/arrows.js';
import { ACCENT } from '../../shared/models.js';
import { leftHanded, toMesh } from '../models.js';
import type { Stage } from '../stage.js';

const INPUTS = `
  attribute vec3 position;
  attribute vec3 normal;
  attribute vec4 world3;
  uniform mat4 viewProjection;
  varying vec3 vNormal;
  ${AIM_GLSL}`;

const fragmentSource = `
  uniform vec3 color;
  uniform vec3 sun;
  varying vec3 vNormal;
  void main() {
    vec3 n = normalize(vNormal);
    gl_FragColor = vec4(color * (0.5 + 0.15 * n.y + 0.45 * max(dot(n, sun), 0.0)), 1.0);
  }`;

export function build(stage: Stage): void {
  // #region shown
  registerShaderIncludes();

  const vertexSource = `${INPUTS}
    #include<shortestArc>
    void main() {
      vec3 aim = aimAt(world3.xyz);
      vec4 q = quatFromTo(vec3(0.0, 1.0, 0.0), aim);
      vec3 p = world3.xyz + quatRotate(q, position);
      vNormal = quatRotate(q, normal);
      gl_Position = viewProjection * vec4(p, 1.0);
    }`;
  // #endregion

  const inputs = { attributes: ['position', 'normal'], uniforms: ['viewProjection', 'wave', 'color', 'sun'] };
  const material = new ShaderMaterial('arrows', stage.scene, { vertexSource, fragmentSource }, inputs);
  material
    .setColor3('color', Color3.FromHexString(ACCENT))
    .setVector3('sun', leftHanded(stage.look.sun.direction).normalize());
  const field = toMesh(ARROW, stage.scene);
  field.material = material;
  alignInstances(field, grid(11));
  const wave = new Vector2();
  stage.onFrame(animateArrows(stage, (phase, ripple) => material.setVector2('wave', wave.set(phase, ripple))));
}
