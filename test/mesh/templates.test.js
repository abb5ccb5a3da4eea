/** Meshes whose vertices are only a template, from which the vertex shader builds what is drawn. */
import { GaussianSplattingMesh } from '@babylonjs/core/Meshes/GaussianSplatting/gaussianSplattingMesh.js';
import * as THREE from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { Wireframe } from 'three/addons/lines/Wireframe.js';
import { WireframeGeometry2 } from 'three/addons/lines/WireframeGeometry2.js';
import { Wireframe as NodeWireframe } from 'three/addons/lines/webgpu/Wireframe.js';
import { GaussianSplat } from 'three/addons/objects/GaussianSplat.js';
import { Lensflare } from 'three/addons/objects/Lensflare.js';
import { LensflareMesh } from 'three/addons/objects/LensflareMesh.js';
import { Reflector } from 'three/addons/objects/Reflector.js';
import { QuadMesh } from 'three/webgpu';
import { expect, test, vi } from 'vitest';
import { decalRig } from '../support/decal-rig.js';
import * as g from '../support/geometry.js';
import { inEachEngine } from '../support/rigs.js';
import { box } from '../support/shapes.js';

function threeSplat() {
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute('position', new THREE.Float32BufferAttribute([9, 9, 9], 3));
  geometry.setAttribute('covariance', new THREE.Float32BufferAttribute([1, 0, 0, 1, 0, 1], 6));
  geometry.setAttribute('color', new THREE.Uint8BufferAttribute([255, 255, 255, 255], 4, true));
  return new GaussianSplat(geometry);
}

const wires = () => new WireframeGeometry2(new THREE.BoxGeometry());

const IN_THREE = {
  GaussianSplat: () => [threeSplat()],
  Wireframe: () => [new Wireframe(wires())],
  'Wireframe for WebGPU': () => [new NodeWireframe(wires())],
  'a Mesh of fat lines': () => [new THREE.Mesh(wires(), new LineMaterial())],
  Lensflare: () => [new Lensflare()],
  LensflareMesh: () => [new LensflareMesh()],
  QuadMesh: () => [new QuadMesh(new THREE.MeshBasicMaterial())],
};

const IN_BABYLON = {
  /** The splat, and the meshes that it adds to the scene to draw itself. */
  GaussianSplattingMesh(scene) {
    // Node has no workers. This one would sort the splats by depth.
    vi.stubGlobal(
      'Worker',
      class {
        postMessage() {}
        terminate() {}
      },
    );
    const before = scene.meshes.length;
    const splat = new GaussianSplattingMesh('splat', null, scene);
    const row = Float32Array.of(9, 9, 9, 1, 1, 1, 0, 0);
    new Uint8Array(row.buffer).set([255, 255, 255, 255, 255, 128, 128, 128], 24);
    splat.updateData(row.buffer);
    scene.render();
    vi.unstubAllGlobals();
    return scene.meshes.slice(before);
  },
};

inEachEngine((rig) => {
  const { api } = rig;
  const templates = rig.scene ? IN_BABYLON : IN_THREE;

  test.each(Object.keys(templates))('%s is no surface, beneath a node or named itself', (name) => {
    const made = templates[name](rig.scene?.());
    const world = rig.node();
    const ground = rig.mesh(box(4, 2, 4), { position: [0, -9, 0], parent: world });
    rig.set(made[0], { parent: world, rotation: g.axisAngle(g.X, -Math.PI / 2) });
    for (const meshes of [world, [ground, ...made]]) {
      expect(api.nearestSurface(meshes, rig.vec([0.1, 1, 0.1])).point.y).toBeCloseTo(-8);
      const decal = api.createDecal({ point: rig.vec([0.1, 1, 0.1]) }, { size: 1, meshes });
      expect(decal.parent === ground).toBe(true);
      const forest = api.createScatter(rig.mesh(box(1, 1, 1)), meshes, { count: 50, seed: 1 });
      const holders = decalRig(rig)
        .descendants(forest)
        .filter((node) => node.isInstancedMesh || node.hasThinInstances);
      const heights = holders.flatMap((holder) =>
        rig.matrices(holder).map((matrix) => g.pointBy(rig.worldOf(holder), g.originOf(matrix))[1]),
      );
      expect([heights.length, Math.max(...heights) < -7.9]).toEqual([50, true]);
    }
  });

  if (rig.scene) return;
  test('a mesh with a shader of its own, or an instanced geometry, is still one', () => {
    const plane = new THREE.PlaneGeometry(2, 2);
    const instanced = Object.assign(new THREE.InstancedBufferGeometry().copy(plane), { instanceCount: 1 });
    for (const mesh of [new Reflector(plane), new THREE.Mesh(instanced, new THREE.ShaderMaterial())]) {
      expect(api.nearestSurface(mesh, rig.vec([0.5, 0.25, 3])).point.toArray()).toEqual([0.5, 0.25, 0]);
    }
  });
});
