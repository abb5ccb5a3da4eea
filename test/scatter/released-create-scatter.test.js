import { expect, test } from 'vitest';
import released from '../support/released-scatter.json';
import { coreCalls, engineCalls } from '../support/released-scatter-calls.js';
import { inEachEngine } from '../support/rigs.js';

function keepPlacement(calls) {
  test.each(Object.entries(calls))('%s keeps its released placement', (name, call) => {
    const [result, expected] = [call(), released[name]];
    expect(result).toHaveLength(expected.length);
    // Instances are float32.
    const errors = expected.map((value, i) => Math.abs(result[i] - value) / Math.max(1, Math.abs(value)));
    expect(Math.max(...errors)).toBeLessThan(2e-5);
  });
}

keepPlacement(coreCalls);
inEachEngine((rig) => keepPlacement(engineCalls(rig)));
