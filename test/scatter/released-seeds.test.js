import { expect, test } from 'vitest';
import released from '../support/released.json';
import { coreCalls, engineCalls } from '../support/released-calls.js';
import { inEachEngine } from '../support/rigs.js';

function holdToRelease(calls) {
  test.each(Object.keys(calls))('%s gives what was released', (name) => {
    const result = calls[name]();
    expect(result).toHaveLength(released[name].length);
    // Instances, and all of Babylon's matrices, are float32.
    for (const [i, value] of released[name].entries()) {
      expect(Math.abs(result[i] - value)).toBeLessThan(2e-5 * Math.max(1, Math.abs(value)));
    }
  });
}

holdToRelease(coreCalls);
inEachEngine((rig) => holdToRelease(engineCalls(rig)));
