/** What the label editor needs of Babylon.js, besides the calls that the page lists. */
import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { bakeDecals, decalPieces, type SavedDecal, saveDecal, withBakedDecals } from 'shortest-arc/babylon';
import type { EditorTools } from '../shared/editor-types.js';
import type { SurfaceSamples } from '../shared/label-placement.js';
import type { Point } from '../shared/shapes.js';
import { leftHanded } from './models.js';
import { toTexture } from './stage.js';
import { type Subject, scatterSamples } from './subject.js';

export interface Types {
  node: TransformNode;
  label: Mesh;
  hit: PickingInfo;
  vector: Vector3;
  ray: Ray;
  saved: SavedDecal;
}

export function labelMaterial(scene: Scene): PBRMaterial {
  const look = { useAlphaFromAlbedoTexture: true, transparencyMode: PBRMaterial.MATERIAL_ALPHABLEND };
  return Object.assign(new PBRMaterial('label', scene), look, { roughness: 0.6, metallic: 0 });
}

const materialOf = (mesh: Mesh): PBRMaterial => mesh.material as PBRMaterial;

const rightHanded = ({ x, y, z }: Vector3): Point => [-x, y, z];

/** A label's bounding box, in the right-handed world. */
function boundsOf(label: Mesh): SurfaceSamples['labels'][number] {
  const [min, max] = [new Vector3().setAll(Infinity), new Vector3().setAll(-Infinity)];
  for (const piece of decalPieces(label)) {
    const positions = piece.getPositionData(true, true) ?? [];
    const world = piece.computeWorldMatrix(true);
    for (let i = 0; i < positions.length; i += 3) {
      const point = Vector3.TransformCoordinates(Vector3.FromArray(positions, i), world);
      point.x = -point.x;
      Vector3.CheckExtends(point, min, max);
    }
  }
  return { min, max };
}

export function createTools(scene: Scene, { root, body, trim }: Subject): EditorTools<Types> {
  async function toGlb(): Promise<Blob> {
    const { GLTF2Export } = await import('@babylonjs/serializers/glTF/2.0/index.js');
    const shouldExportNode = (node: Node): boolean => node === root || node.isDescendantOf(root);
    return (await GLTF2Export.GLBAsync(scene, 'model', { shouldExportNode })).files['model.glb'] as Blob;
  }

  return {
    forward: [0, 0, 1],
    toWorld: leftHanded,
    toRay: (origin, direction) => new Ray(leftHanded(origin), leftHanded(direction)),
    rayAt: (x, y) => scene.createPickingRay(x, y, null, scene.activeCamera),
    pointOf: ({ pickedPoint }) => pickedPoint as Vector3,
    centreOf(label) {
      const { point, normal } = saveDecal(label, root);
      const world = root.getWorldMatrix();
      return {
        point: rightHanded(Vector3.TransformCoordinates(Vector3.FromArray(point), world)),
        normal: rightHanded(Vector3.TransformNormal(Vector3.FromArray(normal), world).normalize()),
      };
    },
    sampleSurface: (labels) => ({
      printable: scatterSamples([body]),
      trim: scatterSamples(trim),
      labels: labels.map(boundsOf),
    }),
    hostOf: (label) => label.parent as Mesh,
    setImage(label, image) {
      materialOf(label).albedoTexture?.dispose();
      materialOf(label).albedoTexture = toTexture(image, scene);
    },
    remove(label) {
      const material = materialOf(label);
      label.dispose();
      material.albedoTexture?.dispose();
      material.dispose();
    },
    bake(labels, size) {
      const hosts = new Set(labels.flatMap((label) => decalPieces(label)).map((piece) => piece.parent as Mesh));
      // With `texture`, the result lines up with the base map, whatever its UV set and transform.
      return [...hosts].map((host) => bakeDecals(host, { size, texture: materialOf(host).albedoTexture }));
    },
    toBakedGlb: (size) => withBakedDecals(root, { size }, toGlb),
    async toMeshGlb(labels) {
      // A viewer sorts blended meshes by distance, so only an alpha test keeps the newest label on top.
      for (const label of labels) materialOf(label).transparencyMode = PBRMaterial.MATERIAL_ALPHATEST;
      try {
        return await toGlb();
      } finally {
        for (const label of labels) materialOf(label).transparencyMode = PBRMaterial.MATERIAL_ALPHABLEND;
      }
    },
  };
}
