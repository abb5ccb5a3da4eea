/** A scatter with cells that an engine saves and loads again has each copy once, and in place. */
import '@babylonjs/core/Materials/colorCurves.js';
import '@babylonjs/loaders/glTF/2.0/index.js';
import { LoadAssetContainer } from '@babylonjs/core/Loading/Plugins/babylonFileLoader.js';
import { AppendSceneAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { SceneSerializer } from '@babylonjs/core/Misc/sceneSerializer.js';
import { GLTF2Export } from '@babylonjs/serializers/glTF/2.0/index.js';
import { ObjectLoader } from 'three';
import { GLTFExporter } from 'three/addons/exporters/GLTFExporter.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { afterEach, expect, test, vi } from 'vitest';
import { cellRig, trianglesOf } from '../support/cells.js';
import { floor, shapeOf, worldsOf } from '../support/copies.js';
import * as g from '../support/geometry.js';
import { inEachEngine } from '../support/rigs.js';
import { box, moved } from '../support/shapes.js';

afterEach(() => vi.unstubAllGlobals());

const THREE_TRIPS = {
  async glTF(group) {
    // Node has none, and three's exporter reads its own blobs through one.
    vi.stubGlobal('FileReader', function () {
      this.readAsArrayBuffer = (blob) =>
        blob.arrayBuffer().then((result) => Object.assign(this, { result }).onloadend());
    });
    return (await new GLTFLoader().parseAsync(await new GLTFExporter().parseAsync(group, { binary: true }), '')).scene;
  },
  JSON: (group) => new ObjectLoader().parse(JSON.parse(JSON.stringify(group))),
};

const BABYLON_TRIPS = {
  async glTF(_, rig) {
    const { files } = await GLTF2Export.GLBAsync(rig.scene(), 'forest', {
      shouldExportNode: (node) => !node.isBlocked,
      removeNoopRootNodes: false,
    });
    const file = new Uint8Array(await files['forest.glb'].arrayBuffer());
    rig.reset();
    await AppendSceneAsync(file, rig.scene(), { pluginExtension: '.glb' });
    return rig.scene().getNodeByName('scatter');
  },
  JSON(_, rig) {
    const file = JSON.stringify(SceneSerializer.Serialize(rig.scene()));
    rig.reset();
    LoadAssetContainer(rig.scene(), file, '', undefined, true);
    return rig.scene().getNodeByName('scatter');
  },
};

inEachEngine((rig) => {
  const { detailed, shownFrom } = cellRig(rig);
  const trips = rig.scene ? BABYLON_TRIPS : THREE_TRIPS;
  const [fine, coarse] = [2, 1].map((segments) => moved(box(1, 1, 1, segments), [2, 0.5, 0]));
  const create = (maxDistance) => {
    const model = detailed([
      [0, fine],
      [500, coarse],
    ]);
    return rig.api.createScatter(model, rig.mesh(floor(40)), { count: 30, cell: 21, maxDistance, randomTwist: true });
  };

  /** For each copy that is drawn, where its first vertex is and how many triangles it has. */
  function drawn(root) {
    const rows = shownFrom(root, [0, 9, 0]).flatMap((mesh) =>
      worldsOf(rig, mesh).map((m) => [...g.pointBy(m, g.row(shapeOf(mesh).positions, 0)), trianglesOf(mesh)]),
    );
    return rows.sort((a, b) => a[0] - b[0]).flat();
  }

  test.each(Object.keys(trips))('through %s', async (trip) => {
    const group = create(300);
    const expected = drawn(group);
    const actual = drawn(await trips[trip](group, rig));
    expect([expected.length, actual.length]).toEqual([4 * 30, 4 * 30]);
    expect(g.largestGap(actual, expected)).toBeLessThan(1e-4);
  });

  if (rig.scene) return;
  test('JSON keeps the levels of detail, and a limit on the distance', () => {
    const loaded = trips.JSON(create(600));
    expect(shownFrom(loaded, [0, 599, 0]).map(trianglesOf)).toEqual([12, 12, 12, 12]);
    expect(shownFrom(loaded, [0, 630, 0])).toEqual([]);
  });
});
