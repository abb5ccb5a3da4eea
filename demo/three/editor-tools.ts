/** What the label editor needs of three.js, besides the calls that the page lists. */
import { bakeDecals, decalPieces, type SavedDecal, saveDecal, withBakedDecals } from 'shortest-arc/three';
import { Box3, type Intersection, type Mesh, MeshStandardMaterial, type Object3D, Ray, Vector3 } from 'three';
import type { EditorTools } from '../shared/editor-types.js';
import { type Stage, toTexture } from './stage.js';
import { type Subject, scatterSamples } from './subject.js';

export interface Types {
  node: Object3D;
  label: Mesh;
  hit: Intersection;
  vector: Vector3;
  ray: Ray;
  saved: SavedDecal;
}

export const labelMaterial = (): MeshStandardMaterial =>
  new MeshStandardMaterial({ transparent: true, roughness: 0.6 });

const materialOf = (mesh: Mesh): MeshStandardMaterial => mesh.material as MeshStandardMaterial;

export function createTools(stage: Stage, { root, body, trim, clips }: Subject): EditorTools<Types> {
  async function toGlb(): Promise<Blob> {
    const { GLTFExporter } = await import('three/addons/exporters/GLTFExporter.js');
    const file = await new GLTFExporter().parseAsync(root, { binary: true, animations: clips });
    return new Blob([file as ArrayBuffer], { type: 'model/gltf-binary' });
  }

  return {
    forward: [0, 0, -1],
    toWorld: (point) => new Vector3(...point),
    toRay: (origin, direction) => new Ray(new Vector3(...origin), new Vector3(...direction)),
    rayAt: stage.ray,
    pointOf: ({ point }) => point,
    centreOf(label) {
      const { point, normal } = saveDecal(label, root);
      return {
        point: root.localToWorld(new Vector3(...point)).toArray(),
        normal: new Vector3(...normal).transformDirection(root.matrixWorld).toArray(),
      };
    },
    sampleSurface: (labels) => ({
      printable: scatterSamples([body]),
      trim: scatterSamples(trim),
      labels: labels.map((label) =>
        decalPieces(label).reduce((box, piece) => box.expandByObject(piece, true), new Box3()),
      ),
    }),
    hostOf: (label) => label.parent as Mesh,
    setImage(label, image) {
      materialOf(label).map?.dispose();
      materialOf(label).map = toTexture(image);
    },
    remove(label) {
      label.removeFromParent().geometry.dispose();
      materialOf(label).map?.dispose();
      materialOf(label).dispose();
    },
    bake(labels, size) {
      const hosts = new Set(labels.flatMap((label) => decalPieces(label)).map((piece) => piece.parent as Mesh));
      // With `texture`, the result lines up with the base map, whatever its UV set and transform.
      return [...hosts].map((host) => bakeDecals(host, { size, texture: materialOf(host).map }));
    },
    toBakedGlb: (size) => withBakedDecals(root, { size }, toGlb),
    async toMeshGlb(labels) {
      // A viewer sorts blended meshes by distance, so only an alpha test keeps the newest label on top.
      for (const label of labels) Object.assign(materialOf(label), { transparent: false, alphaTest: 0.5 });
      try {
        return await toGlb();
      } finally {
        for (const label of labels) {
          Object.assign(materialOf(label), { transparent: true, alphaTest: 0, needsUpdate: true });
        }
      }
    },
  };
}
