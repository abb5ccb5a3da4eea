// A classic script. Each check is given the export of its name, and returns [what it got, what geometry says].
{
  const [X, Y, S] = [[1, 0, 0], [0, 1, 0], Math.SQRT1_2];
  /** The quarter turn about +Z, which takes X to Y. */
  const QUARTER = [0, 0, S, S];
  const zeros = (length) => new Float64Array(length);

  globalThis.coreChecks = {
    angleBetween: (call) => [[call(X, Y)], [Math.PI / 2]],
    orthogonal(call) {
      const v = call(zeros(3), X);
      return [
        [v[0], Math.hypot(...v)],
        [0, 1],
      ];
    },
    rotateTowards: (call) => [call(zeros(3), X, Y, Math.PI / 4), [S, S, 0]],
    transformNormal: (call) => [call(zeros(3), [2, 1, 0], [2, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]), [S, S, 0]],
    quatFromTo: (call) => [call(zeros(4), X, Y), QUARTER],
    mat3FromTo: (call) => [call(zeros(9), X, Y).slice(0, 3), Y],
    mat4FromTo: (call) => [call(zeros(16), X, Y).slice(0, 3), Y],
    quatLookAlong: (call) => [call(zeros(4), [-1, 0, 0]), QUARTER],
    swingTwist(call) {
      const [swing, twist] = [zeros(4), zeros(4)];
      call(swing, twist, QUARTER, [0, 0, 1]);
      return [
        [...swing, ...twist],
        [0, 0, 0, 1, ...QUARTER],
      ];
    },
    // Enough rows for the WebAssembly kernel.
    batchQuatFromTo(call) {
      const out = new Float32Array(4 * 1000);
      call(
        out,
        X,
        Float32Array.from({ length: 3 * 1000 }, (_, i) => Y[i % 3]),
      );
      return [out.slice(-4), QUARTER];
    },
    batchAlign(call) {
      const out = new Float32Array(16);
      call(out, { positions: Float32Array.of(1, 2, 3), normals: Float32Array.from(X) });
      return [
        [...out.slice(4, 7), ...out.slice(12, 15)],
        [...X, 1, 2, 3],
      ];
    },
    sampleSurface(call) {
      const { positions, normals } = call({ positions: [0, 0, 2, 1, 0, 2, 0, 1, 2] }, 1);
      return [
        [positions[2], ...normals],
        [2, 0, 0, 1],
      ];
    },
  };

  /** Runs each check, with a world of its own. Returns what is wrong, by name. */
  globalThis.runChecks = async (exported, checks, createWorld) => {
    const faults = {};
    for (const name of Object.keys({ ...exported, ...checks })) {
      try {
        if (!checks[name]) throw new Error('it has no check');
        const [got, wanted] = await checks[name](exported[name], createWorld());
        const right = got.length === wanted.length && wanted.every((value, i) => Math.abs(got[i] - value) < 2e-3);
        if (!right) throw new Error(`${got} is not ${wanted}`);
      } catch (error) {
        faults[name] = error.stack;
      }
    }
    return faults;
  };
}
