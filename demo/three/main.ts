import { playground } from '../shared/playground.js';
import type { Build } from '../shared/setting.js';
import { openTheatre, type Stage } from './stage.js';

playground<Stage>(
  'index',
  openTheatre,
  import.meta.glob<Build<Stage>>('./scenes/*.ts', { eager: true, import: 'build' }),
  import.meta.glob<string>('./scenes/*.ts', { eager: true, import: 'default', query: '?raw' }),
);
