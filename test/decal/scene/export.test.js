/** A decal that an engine saves and loads again is a plain mesh, but whole and in place. */
import '@babylonjs/core/Materials/colorCurves.js';
import '@babylonjs/loaders/glTF/2.0/index.js';
import { LoadAssetContainer } from '@babylonjs/core/Loading/Plugins/babylonFileLoader.js';
import { AppendSceneAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { SceneSerializer } from '@babylonjs/core/Misc/sceneSerializer.js';
import { GLTF2Export } from '@babylonjs/serializers/glTF/2.0/index.js';
import { ObjectLoader } from 'three';
import { GLTFExporter } from 'three/addons/exporters/GLTFExporter.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { decalRig } from '../../support/decal-rig.js';
import * as g from '../../support/geometry.js';
import { inEachEngine } from '../../support/rigs.js';
import { box } from '../../support/shapes.js';

/** Node has none, and three's exporter reads its own blobs through one. */
class BlobReader {
  async readAsArrayBuffer(blob) {
    this.result = await blob.arrayBuffer();
    this.onloadend();
  }
}
beforeAll(() => vi.stubGlobal('FileReader', BlobReader));
afterAll(() => vi.unstubAllGlobals());

async function throughGltf(model, trs) {
  const file = await new GLTFExporter().parseAsync(model, { binary: true, trs });
  return [(await new GLTFLoader().parseAsync(file, '')).scene];
}

const THREE_TRIPS = {
  glTF: (model) => throughGltf(model, false),
  'glTF, as with animations': (model) => throughGltf(model, true),
  JSON: (model) => [new ObjectLoader().parse(JSON.parse(JSON.stringify(model)))],
};

const BABYLON_TRIPS = {
  async glTF(_, rig) {
    const { files } = await GLTF2Export.GLBAsync(rig.scene(), 'model', { exportUnusedUVs: true });
    rig.reset();
    await AppendSceneAsync(new Uint8Array(await files['model.glb'].arrayBuffer()), rig.scene(), {
      pluginExtension: '.glb',
    });
    return rig.scene().rootNodes;
  },
  JSON(_, rig) {
    const file = JSON.stringify(SceneSerializer.Serialize(rig.scene()));
    rig.reset();
    return LoadAssetContainer(rig.scene(), file, '', undefined, true).meshes;
  },
};

inEachEngine((rig) => {
  const { descendants, extent } = decalRig(rig);

  /** The sum of the triangles' areas, each times the upward part of its visible side. */
  function upwardArea(mesh) {
    const { vertices, indices, front } = rig.drawn(mesh);
    const side = mesh.material?.sideOrientation ?? mesh.sideOrientation;
    const flip = rig.scene && side !== (rig.rightHanded ? 0 : 1) ? -1 : 1;
    const faces = g.rows(indices).map((corners) => corners.map((i) => vertices[i].point));
    return faces.reduce((sum, [a, b, c]) => sum + (front * flip * g.cross(g.minus(b, a), g.minus(c, a))[1]) / 2, 0);
  }

  describe.each(Object.entries(rig.scene ? BABYLON_TRIPS : THREE_TRIPS))('through %s', (_, trip) => {
    test.each(['plain', 'instanced', 'morphed', 'skinned'])('on a %s mesh and its neighbour', async (kind) => {
      const model = rig.node({ position: [0, 2, 0] });
      const transform = { position: [3, 0, 0], rotation: g.axisAngle(g.Y, Math.PI / 2), scale: [2, 1, 1] };
      const mesh = rig.set(rig.kinds[kind](box(2, 2, 2, 2), transform), { parent: model });
      // Babylon exports only bones that stand for nodes.
      if (rig.scene)
        mesh.skeleton?.bones.forEach(
          (bone, i) => void bone.linkTransformNode(rig.node({ ...(i ? transform : {}), parent: model })),
        );
      rig.mesh(box(2, 2, 4), { position: [5, 0, 0], scale: [-1, 1, 1], parent: model });
      const material = rig.scene && new StandardMaterial('decal', rig.scene());
      rig.api.createDecal(rig.cast(mesh, [3.75, 9, 0.125], [0, -1, 0]), { size: 1, meshes: model, material });
      rig.frame();
      const roots = await trip(model, rig);
      const pieces = [...new Set(roots.flatMap(descendants))].filter(
        (node) => node.name.startsWith('decal') && node.geometry,
      );
      expect(extent(...pieces)).toEqual([
        [3.25, 3, -0.375],
        [4.25, 3, 0.625],
      ]);
      expect(upwardArea(pieces[0]) + upwardArea(pieces[1])).toBeCloseTo(1, 4);
    });
  });
});
