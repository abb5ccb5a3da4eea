/** three's side of the baking tests. */
import * as api from 'shortest-arc/three';
import * as THREE from 'three';
import { GLTFExporter } from 'three/addons/exporters/GLTFExporter.js';
import { USDZExporter } from 'three/addons/exporters/USDZExporter.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { base, label, shades } from './bake-model.js';

const srgb = (texture, more) => Object.assign(texture, { colorSpace: THREE.SRGBColorSpace }, more);
const drawn = (more) => srgb(new THREE.CanvasTexture(label()), more);
const loaded = () => new THREE.TextureLoader().loadAsync(label().toDataURL());
const basic = (map, more) => new THREE.MeshBasicMaterial({ map, transparent: true, ...more });

const MATERIALS = {
  canvas: () => basic(drawn()),
  plain: () => new THREE.MeshBasicMaterial({ color: '#ff2040' }),
  tinted: () => basic(null, { color: '#ffe020', opacity: 0.5 }),
  masked: () => basic(drawn(), { transparent: false, alphaTest: 0.99 }),
  blended: () => basic(drawn()),
  'texture loader': async () => basic(srgb(await loaded())),
  'not flipped': async () => basic(srgb(await loaded(), { flipY: false })),
  'no colour space': async () => basic(await loaded()),
  bitmap: async () =>
    basic(srgb(new THREE.CanvasTexture(await createImageBitmap(label(), { premultiplyAlpha: 'none' })))),
  data() {
    const { data } = label(8).getContext('2d').getImageData(0, 0, 8, 8);
    return basic(srgb(new THREE.DataTexture(data, 8, 8), { needsUpdate: true }));
  },
  'lit, tinted and half clear': () =>
    new THREE.MeshLambertMaterial({ map: drawn(), color: '#a0ffc0', opacity: 0.7, transparent: true }),
  'alpha test': () => basic(drawn(), { transparent: false, alphaTest: 0.5 }),
  'alpha test and blending': () => basic(drawn(), { alphaTest: 0.6, opacity: 0.8 }),
  opaque: () => basic(drawn(), { transparent: false, opacity: 0.5 }),
  'opacity map': () => basic(drawn(), { alphaMap: new THREE.CanvasTexture(shades()) }),
  premultiplied: () => basic(drawn(), { premultipliedAlpha: true }),
  transformed() {
    const map = drawn({ wrapS: THREE.MirroredRepeatWrapping, wrapT: THREE.RepeatWrapping, rotation: 0.4 });
    map.repeat.set(1.5, 1.2);
    map.offset.set(0.2, -0.3);
    return basic(map);
  },
};

const UNREADABLE = {
  'not loaded': () => basic(new THREE.TextureLoader().load(label().toDataURL())),
  compressed: () => basic(new THREE.CompressedTexture([], 4, 4, THREE.RGBA_S3TC_DXT1_Format)),
  'render target': () => basic(new THREE.WebGLRenderTarget(4, 4).texture),
};

const tiling = { wrapS: THREE.RepeatWrapping, wrapT: THREE.RepeatWrapping };
const baseMap = () => Object.assign(new THREE.CanvasTexture(base(128)), tiling);

/** Materials for the model itself. */
const HOSTS = {
  basic: () => new THREE.MeshBasicMaterial({ map: srgb(baseMap()), color: '#a0ffc0' }),
  linear: () => new THREE.MeshLambertMaterial({ map: baseMap(), color: '#a0ffc0' }),
};

export function createStage(canvas, halfView) {
  const renderer = new THREE.WebGLRenderer({ canvas, preserveDrawingBuffer: true });
  const camera = new THREE.OrthographicCamera(-halfView, halfView, halfView, -halfView, 1, 10).translateZ(5);
  let gltf;
  let scene;
  return {
    api,
    materials: { ...MATERIALS, ...UNREADABLE, gltf: () => scene.getObjectByName('swatch').material },
    /** What the guide's samples import, or take for granted. */
    given: () => ({ ...THREE, ...api, GLTFExporter, USDZExporter, model: gltf.scene, gltf }),
    hosts: HOSTS,
    opaque: (material) => Object.assign(material, { transparent: false }),
    countResources: () => renderer.info.memory.textures + renderer.info.memory.geometries,
    /** Shows a glTF file alone, and returns the parts of its wall. */
    async load(file) {
      gltf = await new GLTFLoader().parseAsync(await file.arrayBuffer(), '');
      scene = new THREE.Scene().add(gltf.scene, new THREE.AmbientLight('white', Math.PI));
      scene.updateMatrixWorld(true);
      const parts = [];
      scene.getObjectByName('wall').traverse((node) => node.isMesh && parts.push(node));
      return parts;
    },
    /** Gives a part a second LOD, which is too far away to show. */
    addLevel(part) {
      const { parent } = part;
      parent.add(new THREE.LOD().addLevel(part.clone(), 100).addLevel(part, 0));
    },
    point: (x, y) => ({ point: new THREE.Vector3(x, y, 1) }),
    hide: (decal) => Object.assign(decal, { visible: false }),
    /** Makes a part show these pixels alone. */
    cover(part, { data, width, height }) {
      const look = { magFilter: THREE.LinearFilter, minFilter: THREE.LinearFilter, needsUpdate: true };
      const map = srgb(new THREE.DataTexture(data, width, height), look);
      map.wrapS = map.wrapT = THREE.RepeatWrapping;
      part.material = new THREE.MeshBasicMaterial({ map });
    },
    draw: () => renderer.render(scene, camera),
  };
}
