export type { ScatterOptions } from '../../../src/scatter/plan.js';
export { scatter } from './scatter.js';
