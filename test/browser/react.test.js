/** Runs the guides' own React Three Fiber samples, with a real pointer. */
import { expect, test } from 'vitest';
import { useApps } from '../support/apps.js';
import { sampleCode } from '../support/doc-sample.js';
import { expectDragging } from '../support/drag-page.js';
import * as g from '../support/geometry.js';

const ZOOM = 60;
const pinboard = `${sampleCode('three/placing.md', 'Pinboard')}
  import { Canvas } from '@react-three/fiber';
  import { createRoot } from 'react-dom/client';
  import { SurfaceFollower } from 'shortest-arc/three';
  createRoot(document.body).render(
    <Canvas orthographic camera={{ zoom: ${ZOOM} }} onCreated={(state) => Object.assign(window, { state, SurfaceFollower })}>
      <Pinboard />
    </Canvas>,
  );`;

const draggable = `${sampleCode('three/dragging.md', 'Draggable')}
  import { StrictMode } from 'react';
  import { OrbitControls } from '@react-three/drei';
  import { Canvas, useFrame } from '@react-three/fiber';
  import { createRoot } from 'react-dom/client';
  const room = { current: null };
  function Report() {
    useFrame(({ scene, camera, controls }) => {
      const prop = scene.getObjectByName('prop');
      if (controls) window.positions = () => ({ prop: prop.position.toArray(), camera: camera.position.toArray() });
    });
  }
  createRoot(document.body).render(
    <StrictMode>
      <Canvas orthographic camera={{ zoom: 50 }}>
        <OrbitControls makeDefault />
        <mesh ref={room}><planeGeometry args={[8, 4]} /></mesh>
        <Draggable room={room} name="prop" position={[0, 0, 0]}>
          <mesh position={[0, 0, 0.5]}><boxGeometry /></mesh>
        </Draggable>
        <Report />
      </Canvas>
    </StrictMode>,
  );`;

const open = useApps('place', { pinboard, draggable });

test('the pin rests on a mesh and on a drei Instance, and follows it', async () => {
  const page = await open('pinboard');
  await page.waitForFunction(() => window.state?.gl.info.render.frame > 3);
  const pin = () => page.evaluate(() => window.state.scene.getObjectByName('pin').position.toArray());
  for (const [centre, radius] of [
    [-1.5, 1],
    [1.5, 0.8],
  ]) {
    await page.mouse.move(200 + ZOOM * (centre + 0.3), 100 - ZOOM * 0.4);
    const normal = g.unit([0.3, 0.4, Math.sqrt(radius ** 2 - 0.25)]);
    const expected = g.plus([centre, 0, 0], g.times(normal, radius + 0.15));
    await expect.poll(async () => g.distance(await pin(), expected), { timeout: 10_000 }).toBeLessThan(0.005);
  }
  const landed = await page.evaluate(() => {
    const { scene } = window.state;
    const follower = new window.SurfaceFollower(scene.getObjectByName('pin'), scene);
    return follower.update(0) && follower.surface.point.toArray();
  });
  expect(g.distance(landed, [1.5, 0, 0])).toBeCloseTo(0.8, 2);
});

test("a prop is dragged beside drei's OrbitControls", async () => {
  await expectDragging(await open('draggable'));
});
