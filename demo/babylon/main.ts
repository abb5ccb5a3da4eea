import { playground } from '../shared/playground.js';
import { openTheatre, type Stage } from './stage.js';

playground<Stage>(
  'babylon',
  openTheatre,
  import.meta.glob<(stage: Stage) => void>('./scenes/*.ts', { eager: true, import: 'build' }),
  import.meta.glob<string>('./scenes/*.ts', { eager: true, import: 'default', query: '?raw' }),
);
