// A classic script, for the global BABYLON. See core-checks.js.
{
  const { Matrix, MeshBuilder, Quaternion, Ray, Vector3 } = BABYLON;
  const v = (x, y, z) => new Vector3(x, y, z);
  const [X, Y] = [v(1, 0, 0), v(0, 1, 0)];
  const turned = (from, q) => from.applyRotationQuaternion(q).asArray();
  const ON_TOP = [0.5, 1, 0.1];

  function bounds(node) {
    const { min, max } = node.getHierarchyBoundingVectors();
    return [...min.asArray(), ...max.asArray()];
  }

  /** A floor whose top is at y = 1, seen from above, and a unit cube far from it. */
  globalThis.createBabylonWorld = (engine) => {
    const scene = new BABYLON.Scene(engine);
    new BABYLON.FreeCamera('camera', v(0.5, 9, 0.1), scene).rotation.x = Math.PI / 2;
    const floor = MeshBuilder.CreateBox('floor', { width: 4, height: 2, depth: 4 }, scene);
    const cube = MeshBuilder.CreateBox('cube', {}, scene);
    cube.position.x = 50;
    scene.render();
    const pickAt = (x) => scene.pickWithRay(new Ray(v(x, 9, 0.1), v(0, -1, 0)), (mesh) => mesh === floor);
    return { scene, floor, cube, pickAt, pick: pickAt(0.5) };
  };

  globalThis.babylonChecks = {
    quaternionFromTo: (call) => [turned(X, call(X, Y)), [0, 1, 0]],
    quaternionFromToRef: (call) => [turned(Y, call(Y, Y.negate(), new Quaternion())), [0, -1, 0]],
    matrixFromTo: (call) => [Vector3.TransformNormal(X, call(X, Y)).asArray(), [0, 1, 0]],
    matrixFromToRef: (call) => [Vector3.TransformNormal(X, call(X, Y, new Matrix())).asArray(), [0, 1, 0]],
    quaternionLookAlong: (call) => [turned(Y, call(X)), [1, 0, 0]],
    quaternionLookAlongToRef: (call) => [turned(Y, call(X, new Quaternion())), [1, 0, 0]],
    lookAlongNormal: (call, { cube }) => [call(cube, X).computeWorldMatrix(true).m.slice(4, 7), [1, 0, 0]],
    alignInstances(call, { cube }) {
      call(cube, { positions: Float32Array.of(1, 2, 3), normals: Float32Array.of(1, 0, 0) });
      return [Vector3.TransformNormal(Y, cube.thinInstanceGetWorldMatrices()[0]).asArray(), [1, 0, 0]];
    },
    surfaceFromHit: (call, { pick }) => [call(pick).normal.asArray(), [0, 1, 0]],
    surfaceFromHitToRef(call, { pick }) {
      const surface = { point: new Vector3(), normal: new Vector3() };
      call(pick, surface);
      return [surface.point.asArray(), ON_TOP];
    },
    nearestSurface: (call, { floor }) => [call(floor, v(0.5, 3, 0.1)).point.asArray(), ON_TOP],
    placeOnSurface: (call, { cube, pick }) => [call(cube, pick, { rest: true }).position.asArray(), [0.5, 1.5, 0.1]],
    SurfaceFollowBehavior(Behavior, { scene, floor, cube }) {
      cube.position.set(0.5, 3, 0.1);
      cube.addBehavior(new Behavior(floor, { footprint: true }), true);
      scene.render();
      return [cube.position.asArray(), ON_TOP];
    },
    PlaceOnPointerBehavior(Behavior, { scene, floor, cube, pick }) {
      cube.addBehavior(new Behavior({ meshes: floor }), true);
      const { x, y, width, height } = scene.getEngine().getRenderingCanvas().getBoundingClientRect();
      [scene.pointerX, scene.pointerY] = [width / 2, height / 2];
      scene.simulatePointerMove(pick, { clientX: x + width / 2, clientY: y + height / 2 });
      scene.render();
      return [cube.position.asArray(), ON_TOP];
    },
    SurfaceDrag(Drag, { floor, cube, pick, pickAt }) {
      new Drag(ShortestArc.placeOnSurface(cube, pick), floor, v(0.75, 1.5, 0.1)).update(pickAt(-1).ray);
      return [cube.position.asArray(), [-1.25, 1, 0.1]];
    },
    SurfaceDragBehavior(Behavior, { scene, floor, cube, pick, pickAt }) {
      ShortestArc.placeOnSurface(cube, pick).addBehavior(new Behavior(floor), true);
      scene.render();
      scene.simulatePointerDown(scene.pickWithRay(pickAt(0.75).ray), { pointerId: 1 });
      scene.simulatePointerMove(pickAt(-1), { pointerId: 1 });
      return [cube.position.asArray(), [-1.25, 1, 0.1]];
    },
    DecalDrag(Drag, { floor, pick, pickAt }) {
      const decal = ShortestArc.createDecal(pick, { size: 1 });
      new Drag(decal, floor, v(0.75, 1, 0.1)).update(pickAt(-1).ray);
      return [bounds(decal), [-1.75, 1, -0.4, -0.75, 1, 0.6]];
    },
    async withBakedDecals(call, { scene }) {
      const poster = MeshBuilder.CreatePlane('poster', {}, scene);
      poster.material = new BABYLON.PBRMaterial('paper', scene);
      ShortestArc.createDecal({ point: v(0, 0, 0) }, { size: 0.5, meshes: poster });
      const read = () => [poster.getChildren().length, poster.material.albedoTexture?.getSize().width ?? 0];
      return [
        [...(await call(poster, { size: 64 }, read)), ...read()],
        [0, 64, 1, 0],
      ];
    },
    decalProjector: (call, { pick }) => [call(pick, { size: 1 }).position.asArray(), ON_TOP],
    createDecal: (call, { pick }) => [bounds(call(pick, { size: 1 })), [0, 1, -0.4, 1, 1, 0.6]],
    moveDecal(call, { pick, pickAt }) {
      // Half a unit of it goes over the edge, and down the side.
      const decal = call(ShortestArc.createDecal(pick, { size: 1 }), pickAt(1.5), { size: 2, wrap: true });
      return [bounds(decal), [0.5, 0.5, -0.9, 2, 1, 1.1]];
    },
    decalsAt(call, { pick, pickAt }) {
      ShortestArc.createDecal(pick, { size: 1 });
      return [call(pickAt(0.75))[0].uv.asArray(), [0.75, 0.5]];
    },
    saveDecal(call, { floor, pick }) {
      const { point, size } = call(ShortestArc.createDecal(pick, { size: [1, 2] }), floor);
      return [
        [...point, ...size],
        [...ON_TOP, 1, 2, 2],
      ];
    },
    restoreDecal(call, { floor, pick, pickAt }) {
      const decal = ShortestArc.moveDecal(ShortestArc.createDecal(pick, { size: 1 }), pickAt(-0.5), {
        grab: { x: 0.25, y: 0.5 },
      });
      return [bounds(call(ShortestArc.saveDecal(decal, floor), floor)), [-0.75, 1, -0.4, 0.25, 1, 0.6]];
    },
    decalPieces(call, { pick }) {
      const decal = ShortestArc.createDecal(pick, { size: 1 });
      return [call(decal).map((piece) => Number(piece === decal)), [1]];
    },
    async bakeDecals(call, { floor, pick }) {
      // The floor's top has the whole texture, and the decal covers a 16th of it.
      ShortestArc.createDecal(pick, { size: 1 });
      const { data } = await call(floor, { size: 64 });
      const alphas = data.filter((_, i) => i % 4 === 3);
      return [[alphas.reduce((sum, alpha) => sum + alpha / 255, 0) / alphas.length], [1 / 16]];
    },
    DecalPool(Pool, { scene, pick, pickAt }) {
      const pool = new Pool(scene, { capacity: 4 });
      for (const where of [pick, pickAt(-1)]) pool.add(where, { size: 1 });
      scene.render();
      return [bounds(pool.mesh), [-1.5, 1, -0.4, 1, 1, 0.6]];
    },
    scatter(call, { floor, cube }) {
      const matrices = call(cube, floor, { count: 2, maxSlope: 0.1 }).thinInstanceGetWorldMatrices();
      return [matrices.map(({ m }) => m[13]), [1, 1]];
    },
    createScatter(call, { floor, cube }) {
      const [, bottom, , , top] = bounds(call(cube, floor, { spacing: 1, maxSlope: 0.1, rest: true }));
      return [
        [bottom, top],
        [1, 2],
      ];
    },
    registerShaderIncludes(call) {
      call();
      const stores = [BABYLON.ShaderStore.IncludesShadersStore, BABYLON.ShaderStore.IncludesShadersStoreWGSL];
      return [stores.map(({ shortestArc }) => Number(shortestArc.includes('quatFromTo'))), [1, 1]];
    },
  };
}
