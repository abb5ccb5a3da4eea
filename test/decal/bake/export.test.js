import { MultiMaterial } from '@babylonjs/core/Materials/multiMaterial.js';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { PBRMetallicRoughnessMaterial } from '@babylonjs/core/Materials/PBR/pbrMetallicRoughnessMaterial.js';
import { ShaderMaterial } from '@babylonjs/core/Materials/shaderMaterial.js';
import { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import * as THREE from 'three';
import { describe, expect, test, vi } from 'vitest';
import { reactive } from 'vue';
import { bakeRig, box, pixelAt, walls, whole } from '../../support/bake-rig.js';
import { decalRig } from '../../support/decal-rig.js';
import * as g from '../../support/geometry.js';
import { inBabylon, inEachEngine } from '../../support/rigs.js';
import { threeRig } from '../../support/three-rig.js';

const RED = [255, 0, 0, 255];
const GREEN = [0, 255, 0, 255];
const BLUE = [0, 0, 255, 255];
const SIZE = { size: 32 };

function exportRig(rig) {
  const baking = bakeRig(rig);
  const { descendants, pieces } = decalRig(rig);
  const opaque = (colour) => Object.assign(baking.paint(colour), rig.scene ? {} : { transparent: false });
  /** A blue wall. */
  const wall = (islands, transform) =>
    Object.assign(rig.set(baking.wall(islands), { ...transform }), { material: opaque([0, 0, 1]) });

  function mapOf(material) {
    if (!rig.scene) return material.map?.image;
    const texture = material.diffuseTexture ?? material.albedoTexture ?? material.baseTexture;
    return texture && { ...texture.getSize(), data: texture.getInternalTexture()._bufferView };
  }
  /** The base map's colour in the middle of its left half and of its right half. */
  function halvesOf(material) {
    const map = mapOf(material);
    return [0.25, 0.75].map((u) => pixelAt(map, u * map.width, map.height / 2));
  }
  /** The decal pieces that an exporter could reach. */
  function reachable(model) {
    const scene = rig.scene?.();
    const inScene = scene ? [...scene.meshes, ...scene.rootNodes].filter(({ isDecal }) => isDecal) : [];
    return [...new Set([...pieces(model), ...inScene])];
  }
  /** The hierarchy, the materials and the engine's lists, by identity and in order. */
  function snapshot(model) {
    const scene = rig.scene?.();
    const idOf = (object) => object?.uniqueId ?? object?.uuid;
    const nodes = descendants(model).map((node) => [
      ...[node, node.parent, ...[node.material].flat()].map(idOf),
      node.visible ?? [node.isVisible, node.isEnabled()],
    ]);
    const lists = ['meshes', 'rootNodes', 'materials', 'multiMaterials', 'textures'].map((key) =>
      scene?.[key].map(idOf),
    );
    return { nodes, lists, onGpu: scene?.getEngine().getLoadedTexturesCache().length };
  }
  /** Two walls side by side under one node, with a red decal on the half of each that is next to the other. */
  function product() {
    const model = rig.node();
    const parts = [0, 1].map((x) => wall(undefined, { parent: model, position: [x, 0, 0] }));
    const decal = baking.print(parts, [0.999, 0.5], 1, 2);
    for (const parent of parts) rig.node({ parent });
    return { model, parts, decal };
  }
  return { ...baking, opaque, wall, mapOf, halvesOf, reachable, snapshot, product, run: rig.api.withBakedDecals };
}

/** A task that has `started`, and ends at `finish()` with the result of `read`. */
function gatedTask(read) {
  const gate = {};
  const finished = new Promise((finish) => Object.assign(gate, { finish }));
  gate.started = new Promise((start) => {
    gate.task = () => {
      start();
      return finished.then(read);
    };
  });
  return gate;
}

inEachEngine((rig) => {
  const { paint, opaque, wall, print, setUvs, texture, mapOf, halvesOf, reachable, snapshot, product, run } =
    exportRig(rig);
  const { dispose, pieces } = decalRig(rig);

  test('the task sees the prints in the base maps and no decal, and the scene is then as it was', async () => {
    const { model, parts } = product();
    const bare = wall(undefined, { parent: model, position: [5, 0, 0] });
    rig.hide(print(bare, [5.5, 0.5], 1, 1));
    const { material } = bare;
    const before = snapshot(model);
    const seen = await run(model, SIZE, async () => {
      rig.frame();
      return [parts.map((part) => halvesOf(part.material)), reachable(model).length, bare.material === material];
    });
    expect(seen).toEqual([
      [
        [BLUE, RED],
        [RED, BLUE],
      ],
      0,
      true,
    ]);
    expect(snapshot(model)).toEqual(before);
  });

  test('a half-transparent decal blends with the colour beneath, in an image that need not be square', async () => {
    const mesh = wall();
    print(mesh, [0.25, 0.5], 0.5, 2, { material: paint([1, 0, 0], 0.6) });
    const seen = await run(mesh, { size: [100, 12] }, () => [mapOf(mesh.material).height, halvesOf(mesh.material)]);
    expect(seen).toEqual([12, [[153, 0, 102, 255], BLUE]]);
  });

  test('meshes that share a material each get their own print, and the material is not changed', async () => {
    const { model, parts } = product();
    const { material } = parts[0];
    parts[1].material = material;
    const seen = await run(model, SIZE, () => parts.map((part) => halvesOf(part.material)));
    expect(seen).toEqual([
      [BLUE, RED],
      [RED, BLUE],
    ]);
    expect([(material.color?.toArray() ?? material.diffuseColor.asArray()).map(Math.round), !!mapOf(material)]).toEqual(
      [[0, 0, 1], false],
    );
  });

  test('each material of a mesh gets the print on its own triangles, whose UVs the others may share', async () => {
    const mesh = wall([whole, whole, whole]);
    const list = [opaque([0, 0, 1]), opaque([0, 1, 0]), paint([1, 1, 1], 0.5)];
    if (rig.scene) {
      mesh.material = Object.assign(new MultiMaterial('multi', rig.scene()), { subMaterials: list });
      mesh.subMeshes = [];
      for (const i of [0, 1, 2]) SubMesh.CreateFromIndices(i, 6 * i, 6, mesh);
    } else {
      mesh.material = list;
      for (const i of [0, 1, 2]) mesh.geometry.addGroup(6 * i, 6, i);
    }
    print(mesh, [1 / 3, 0.5], 1 / 3, 2);
    const before = snapshot(mesh);
    const seen = await run(mesh, SIZE, () => {
      const [first, second, third] = mesh.material.subMaterials ?? mesh.material;
      return [halvesOf(first), halvesOf(second), third === list[2]];
    });
    expect(seen).toEqual([[BLUE, RED], [RED, GREEN], true]);
    expect(snapshot(mesh)).toEqual(before);
  });

  test("a decal's piece on a mesh outside the model stays", async () => {
    const { model, parts } = product();
    for (const [inside, outside] of [parts, parts.toReversed()]) {
      const left = await run(inside, SIZE, () =>
        reachable(model).map((piece) => piece.parent === outside && decalRig(rig).isShown(piece)),
      );
      expect(left).toEqual([true]);
    }
  });

  test('a model without decals just runs the task', async () => {
    expect(await run(rig.node(), SIZE, () => 7)).toBe(7);
  });

  test.each([
    [
      'throws',
      (error) => {
        throw error;
      },
    ],
    ['rejects', (error) => Promise.reject(error)],
  ])('if the task %s, the scene is as it was', async (_, fail) => {
    const { model } = product();
    const [before, error] = [snapshot(model), new Error('disk full')];
    await expect(run(model, SIZE, () => fail(error))).rejects.toBe(error);
    expect(snapshot(model)).toEqual(before);
  });

  test("Vue's proxies stand for the model and the options", async () => {
    const { model, parts } = product();
    const before = snapshot(model);
    const seen = await run(reactive(model), reactive({ size: [32, 32] }), () => [
      halvesOf(parts[0].material),
      reachable(model).length,
    ]);
    expect(seen).toEqual([[BLUE, RED], 0]);
    expect(snapshot(model)).toEqual(before);
  });

  describe('calls that overlap', () => {
    test.each([
      [0, 1],
      [1, 0],
    ])('share base maps of one size, when call %i ends first', async (...order) => {
      const { model, parts } = product();
      const before = snapshot(model);
      const gates = [0, 1].map(() => gatedTask(() => [halvesOf(parts[0].material), pieces(parts[0]).length]));
      const calls = [run(model, SIZE, gates[0].task), run(parts[0], SIZE, gates[1].task)];
      await Promise.all(gates.map(({ started }) => started));
      for (const i of order) {
        gates[i].finish();
        expect(await calls[i]).toEqual([[BLUE, RED], 0]);
      }
      expect(snapshot(model)).toEqual(before);
    });

    test('each get their own size, also when one fails', async () => {
      const { model, parts } = product();
      const before = snapshot(model);
      const width = () => Promise.resolve().then(() => mapOf(parts[1].material).width);
      const calls = [32, 64, 48, 32].map((size) => run(model, { size }, size === 64 ? () => Promise.reject(0) : width));
      expect((await Promise.allSettled(calls)).map(({ value }) => value)).toEqual([32, undefined, 48, 32]);
      expect(snapshot(model)).toEqual(before);
    });

    test('may be nested, on one model or on two', async () => {
      const { model, parts } = product();
      const before = snapshot(model);
      const widths = () => parts.map((part) => mapOf(part.material).width);
      expect(await run(model, SIZE, () => run(model, SIZE, widths))).toEqual([32, 32]);
      expect(await run(parts[0], SIZE, () => run(parts[1], { size: 64 }, widths))).toEqual([32, 64]);
      expect(snapshot(model)).toEqual(before);
    });

    test('a later call has the decal that was made in between', async () => {
      const { model, parts } = product();
      const gate = gatedTask(() => halvesOf(parts[0].material));
      const first = run(model, SIZE, gate.task);
      await gate.started;
      print(parts[0], [0.25, 0.5], 0.5, 2, { material: paint([0, 1, 0]) });
      const second = run(model, SIZE, () => halvesOf(parts[0].material));
      gate.finish();
      expect(await Promise.all([first, second])).toEqual([
        [BLUE, RED],
        [GREEN, RED],
      ]);
      expect(pieces(model)).toHaveLength(3);
    });
  });

  describe('during the task', () => {
    test('a decal can be saved, and moved', async () => {
      const { model, parts, decal } = product();
      const saved = rig.api.saveDecal(decal, model);
      await run(model, SIZE, () => {
        expect(rig.api.saveDecal(decal, model)).toEqual(saved);
        rig.api.moveDecal(decal, { point: rig.vec([1.5, 0.5, 0]) }, { size: 0.2 });
      });
      expect(reachable(model).map((piece) => [piece === decal, piece.parent === parts[1]])).toEqual([[true, true]]);
      expect(rig.scene?.().meshes.length ?? 3).toBe(3);
    });

    test('a decal that is disposed of does not come back, and a material that is set stays', async () => {
      const { model, parts, decal } = product();
      const material = opaque([0, 1, 0]);
      await run(model, SIZE, () => {
        dispose(decal);
        parts[0].material = material;
      });
      expect([reachable(model).length, parts[0].material === material]).toEqual([0, true]);
    });
  });

  describe('refusals', () => {
    const changed = (change) => () => {
      const mesh = wall();
      change(mesh, mesh.material);
      return mesh;
    };
    /** The normal map gives the base map its UV mapping, and need not be read. */
    const mappedBy = (islands, sampling) => () => {
      const mesh = wall(islands);
      mesh.material[rig.scene ? 'bumpTexture' : 'normalMap'] = texture([2, 2], sampling);
      return mesh;
    };
    const shape = walls([whole]);

    test.each([
      ['is instanced', () => setUvs(rig.instanced(shape, [{}, { position: [5, 0, 0] }]), shape.uvs)],
      [
        'has vertex colours',
        changed((mesh, material) => {
          if (rig.scene) return mesh.setVerticesData('color', Array(16).fill(1));
          material.vertexColors = true;
          mesh.geometry.setAttribute('color', new THREE.Float32BufferAttribute(Array(12).fill(1), 3));
        }),
      ],
      ['is transparent', changed((mesh) => Object.assign(mesh, { material: paint([0, 0, 1], 0.5) }))],
      [
        'is transparent',
        changed((_, material) => Object.assign(material, rig.scene ? { transparencyMode: 1 } : { alphaTest: 0.5 })),
      ],
      [
        'is transparent',
        changed((mesh) => {
          mesh.material = rig.scene
            ? new PBRMaterial('glass', rig.scene())
            : new THREE.MeshPhysicalMaterial({ transmission: 1 });
          if (rig.scene) mesh.material.subSurface.isRefractionEnabled = true;
        }),
      ],
      [
        'has a material that shows no base map',
        changed((mesh) => {
          mesh.material = rig.scene ? new ShaderMaterial('own', rig.scene(), 'own') : new THREE.ShaderMaterial();
        }),
      ],
      ['has no UV set 0', () => Object.assign(rig.mesh(shape), { material: opaque([0, 0, 1]) })],
      ['has no UV set 1', mappedBy([whole], { channel: 1 })],
      ['has UVs that overlap', () => wall([whole, box(1, 0, 0, 1)])],
      ['has UVs that overlap', () => wall([box(0, 0, 2, 1)])],
      ['has UVs that overlap', () => wall([box(0, 0, 1e9, 1e9)])],
      ['has UVs that overlap', mappedBy([whole], { scale: [2, 1], wrap: 'mirror' })],
      ['has UVs that leave the image', mappedBy([whole], { offset: [-0.25, 0], wrap: 'clamp' })],
      ['has UVs that leave the image', mappedBy([box(0, 0, 1, 0.9), box(0, -1, 1, -0.1)], { wrap: 'clamp' })],
      ['has UVs that cover few pixels', () => wall([box(0, 0, 0.25, 0.25)])],
      ['has UVs that cover few pixels under a decal', () => wall([box(0, 0, 0, 0), whole])],
    ])('a mesh that %s is named, and nothing has changed (%#)', async (cause, create) => {
      const { model } = product();
      const mesh = Object.assign(rig.set(create(), { parent: model }), { name: 'lid' });
      print(mesh, [0.25, 0.5], 0.4, 2);
      const [before, task] = [snapshot(model), vi.fn()];
      const error = await run(model, SIZE, task).catch((error) => error);
      expect(error).toBeInstanceOf(RangeError);
      expect(error.message).toContain(`withBakedDecals: mesh "lid" ${cause}`);
      expect(task).not.toHaveBeenCalled();
      expect(snapshot(model)).toEqual(before);
    });

    test.each([
      ['are packed as by gltfpack', mappedBy([box(0, 0, 1 / 16, 1 / 16)], { scale: [16, 16] })],
      ['overlap away from the print', () => wall([box(0, 0, 0.5, 1), box(0.5, 0, 1, 1), box(0.5, 0, 1, 1)])],
      ['leave a clamped image away from the print', mappedBy([box(0, 0, 1.5, 1)], { wrap: 'clamp' })],
    ])('UVs that %s pass', async (_, create) => {
      const mesh = create();
      print(mesh, [0.16, 0.5], 0.3, 2);
      expect(await run(mesh, SIZE, () => halvesOf(mesh.material))).toEqual([RED, BLUE]);
    });

    test('a bad argument is named', async () => {
      const { model, decal } = product();
      const task = vi.fn();
      for (const [args, Kind, words] of [
        [[undefined, SIZE, task], TypeError, 'model must be'],
        [[decal, SIZE, task], TypeError, 'model must be what the decals are on'],
        [[model, task], TypeError, 'options must be'],
        [[model, {}, task], TypeError, 'size must be'],
        [[model, { size: 8193 }, task], RangeError, 'size must be'],
        [[model, SIZE, Promise.resolve()], TypeError, 'task must be a function'],
      ]) {
        const error = await run(...args).catch((error) => error);
        expect(error).toBeInstanceOf(Kind);
        expect(error.message).toContain(`withBakedDecals: ${words}`);
      }
      expect(task).not.toHaveBeenCalled();
    });
  });

  test('each LOD gets the print, and the pieces of all are out of sight', async () => {
    const model = rig.node();
    const [near, far] = [0, 1].map(() => wall(undefined, { parent: model }));
    if (rig.scene) near.addLODLevel(50, far);
    else model.add(new THREE.LOD().addLevel(near, 0).addLevel(far, 50));
    const decal = print(model, [0.25, 0.5], 0.5, 2);
    const before = snapshot(model);
    const seen = await run(model, SIZE, () => {
      rig.frame();
      return [halvesOf(near.material), halvesOf(far.material), reachable(model).length];
    });
    expect(seen).toEqual([[RED, BLUE], [RED, BLUE], 0]);
    expect([snapshot(model), rig.api.decalPieces(decal).length]).toEqual([before, 2]);
  });
});

inBabylon((rig) => {
  const { wall, print, texture, halvesOf, snapshot, product, run } = exportRig(rig);

  test("the copy of an app's own material class has its settings, and shares its other textures", async () => {
    class Lacquer extends PBRMaterial {
      constructor(scene) {
        super('lacquer', scene);
      }
    }
    const mesh = wall();
    const map = texture([2, 2]);
    const material = Object.assign(new Lacquer(rig.scene()), {
      roughness: 0.3,
      bumpTexture: map,
      backFaceCulling: false,
    });
    Object.assign(material.clearCoat, { isEnabled: true, intensity: 0.7, texture: map });
    material.albedoColor.set(0, 0, 1);
    mesh.material = material;
    material.sideOrientation = mesh.sideOrientation;
    print(mesh, [0.25, 0.5], 0.5, 2);
    const read = ({ name, roughness, backFaceCulling, sideOrientation, bumpTexture, clearCoat }) => [
      [name, roughness, backFaceCulling, sideOrientation, clearCoat.isEnabled, clearCoat.intensity],
      [bumpTexture === map, clearCoat.texture === map, map.isReady()],
    ];
    const expected = [
      ['lacquer', 0.3, false, mesh.sideOrientation, true, 0.7],
      [true, true, true],
    ];
    const before = snapshot(mesh);
    expect(await run(mesh, SIZE, () => [read(mesh.material), halvesOf(mesh.material)])).toEqual([
      expected,
      [RED, BLUE],
    ]);
    expect([read(mesh.material), snapshot(mesh)]).toEqual([expected, before]);
  });

  test('a PBRMetallicRoughnessMaterial has its base colour baked in', async () => {
    const mesh = wall();
    mesh.material = Object.assign(new PBRMetallicRoughnessMaterial('simple', rig.scene()), { roughness: 0.3 });
    mesh.material.baseColor.set(0, 1, 0);
    print(mesh, [0.25, 0.5], 0.5, 2);
    const read = ({ material }) => [halvesOf(material), material.baseColor.asArray(), material.roughness];
    expect(await run(mesh, SIZE, () => read(mesh))).toEqual([[RED, GREEN], [1, 1, 1], 0.3]);
  });

  test("the app's own children of a mesh stay enabled throughout", async () => {
    const { model, parts } = product();
    const listener = vi.fn();
    parts[0].getChildren().at(-1).onEffectiveEnabledStateChangedObservable.add(listener);
    await run(model, SIZE, () => {});
    expect(listener).not.toHaveBeenCalled();
  });

  test('a mesh without a material has none afterwards', async () => {
    const mesh = Object.assign(wall(), { material: null });
    print(mesh, [0.25, 0.5], 0.5, 2);
    expect(await run(mesh, SIZE, () => halvesOf(mesh.material))).toEqual([RED, [255, 255, 255, 255]]);
    expect(mesh.material).toBeNull();
  });

  test('a model that is disposed of during the task takes its decals along, and is then refused', async () => {
    const { model, decal } = product();
    await run(model, SIZE, () => model.dispose());
    expect([decal.isDisposed(), rig.scene().meshes.length, rig.scene().textures.length]).toEqual([true, 0, 0]);
    await expect(run(model, SIZE, () => {})).rejects.toThrow('model must be in use');
  });
});

/** Base maps need no browser in three. */
describe('base maps', () => {
  const { wall, print, mapOf, run } = exportRig(threeRig);

  function withMap(texelAt, more) {
    const data = Uint8Array.from(Array.from({ length: 32 * 32 }, (_, i) => texelAt(i % 32, i >> 5)).flat());
    const mesh = Object.assign(wall(), { name: 'lid' });
    mesh.material.color.set('white');
    mesh.material.map = Object.assign(new THREE.DataTexture(data, 32, 32), { colorSpace: THREE.SRGBColorSpace }, more);
    print(mesh, [0.125, 0.125], 0.25, 0.25);
    return mesh;
  }

  test.each([false, true])('the old map keeps every byte beside the print, with flipY %s', async (flipY) => {
    const texelAt = (x, y) => [8 * x, 7 * y, (x * y) % 256, 255];
    const mesh = withMap(texelAt, { flipY });
    const baked = await run(mesh, SIZE, () => g.rows([...mapOf(mesh.material).data], 4));
    const expected = (x, y) => (x < 8 && y < 8 ? RED : texelAt(x, flipY ? 31 - y : y));
    expect(baked).toEqual(baked.map((_, i) => expected(i % 32, i >> 5)));
  });

  test.each([16, 32, 64, 80])('the colour multiplies the old map in linear light, at size %i', async (size) => {
    const mesh = withMap((_, y) => (y < 16 ? [200, 100, 50, 255] : GREEN), { flipY: true });
    mesh.material.color.setRGB(0.5, 0.25, 1);
    const tinted = (hex) => [
      ...Buffer.from(new THREE.Color(hex).multiply(mesh.material.color).getHexString(), 'hex'),
      255,
    ];
    const expected = [tinted('#00ff00'), tinted('#c86432')];
    const read = () => [0, size - 1].map((y) => pixelAt(mapOf(mesh.material), size - 1, y));
    expect(await run(mesh, { size }, read)).toEqual(expected);
  });

  test("the copy has the material's settings, and its userData, which may be circular", async () => {
    const mesh = withMap(() => BLUE);
    const { userData } = Object.assign(mesh.material, { name: 'enamel', side: THREE.DoubleSide });
    userData.self = userData;
    const copy = await run(mesh, SIZE, () => mesh.material);
    expect([copy === mesh.material, copy.name, copy.side, copy.userData]).toEqual([
      false,
      'enamel',
      THREE.DoubleSide,
      userData,
    ]);
  });

  test('the copies are disposed of, and the originals are not', async () => {
    const mesh = withMap(() => BLUE);
    const disposed = [];
    function watch(label) {
      for (const each of [mesh.material, mesh.material.map])
        each.addEventListener('dispose', () => disposed.push(label));
    }
    watch('original');
    await run(mesh, SIZE, () => watch('copy'));
    expect(disposed).toEqual(['copy', 'copy']);
  });

  test("a base map or a decal's texture that cannot be used is refused, by the name of the mesh", async () => {
    const refused = (mesh) => expect(run(mesh, SIZE, () => {})).rejects;
    await refused(withMap((x) => [0, 0, 0, x ? 255 : 0])).toThrow('mesh "lid" has a base map that is partly clear');
    await refused(withMap(() => BLUE, { type: THREE.FloatType })).toThrow(
      /"lid" has a base map that is unreadable.*bytes/,
    );
    const mesh = withMap(() => BLUE);
    mesh.children[0].material.map = new THREE.Texture();
    await refused(mesh).toThrow(`mesh "lid": a decal's texture must be loaded`);
  });
});
