import { playground } from '../shared/playground.js';
import type { SceneBuilder } from '../shared/scene-context.js';
import { type Stage, startEngine } from './stage.js';

playground<Stage>(
  'index',
  startEngine,
  import.meta.glob<SceneBuilder<Stage>>('./scenes/*.ts', { eager: true, import: 'build' }),
  import.meta.glob<string>('./scenes/*.ts', { eager: true, import: 'default', query: '?raw' }),
);
