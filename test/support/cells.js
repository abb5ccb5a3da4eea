/** Models with levels of detail, and what a frame draws of a scatter, in either engine. */
import { Camera } from '@babylonjs/core/Cameras/camera.js';
import { LOD, OrthographicCamera, PerspectiveCamera } from 'three';
import { shapeOf } from './copies.js';

const three = (rig) => ({
  /** `levels` is [distance, shape or null], and the first is at 0. */
  detailed(levels, transform) {
    const lod = rig.set(new LOD(), transform);
    for (const [distance, shape] of levels) lod.addLevel(shape ? rig.mesh(shape) : rig.node(), distance);
    return lod;
  },
  meshesOf: (root) => root.getObjectsByProperty('isMesh', true),
  /** The renderer's walk, without its frustum. */
  shownFrom(root, eye, orthographic) {
    const camera = orthographic ? Object.assign(new OrthographicCamera(), { zoom: 40 }) : new PerspectiveCamera();
    rig.worldOf(rig.set(camera, { position: eye }));
    rig.worldOf(root);
    const shown = [];
    root.traverseVisible((node) => (node.isLOD ? node.update(camera) : node.isMesh && shown.push(node)));
    return shown;
  },
});

const babylon = (rig) => ({
  detailed([[, finest], ...coarser], transform) {
    const mesh = rig.mesh(finest, transform);
    for (const [distance, shape] of coarser) mesh.addLODLevel(distance, shape && rig.mesh(shape));
    return mesh;
  },
  meshesOf: (root) => root.getChildMeshes().filter((mesh) => mesh.getTotalVertices() > 0),
  shownFrom(root, eye, orthographic) {
    const scene = Object.assign(rig.scene(), { skipFrustumClipping: true });
    const camera = rig.set(scene.activeCamera, { position: eye });
    camera.mode = orthographic ? Camera.ORTHOGRAPHIC_CAMERA : Camera.PERSPECTIVE_CAMERA;
    rig.frame();
    const active = scene.getActiveMeshes();
    const meshes = active.data.slice(0, active.length).filter((mesh) => mesh.isDescendantOf(root));
    return meshes.map((mesh) => mesh.getLOD(camera));
  },
});

export const cellRig = (rig) => (rig.scene ? babylon(rig) : three(rig));

/** Tells the parts and levels of a test apart. */
export const trianglesOf = (mesh) => shapeOf(mesh).indices.length / 3;
