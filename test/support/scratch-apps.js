/** Apps outside the repository, which install the package as a user would. */
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

export const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();

/** `scratch` is a folder that lasts for one test file. `createApp` installs its arguments into a new app there. */
export function useScratchApps() {
  const scratch = mkdtempSync(join(tmpdir(), 'shortest-arc-'));
  afterAll(() => rmSync(scratch, { recursive: true }));
  function createApp(...packages) {
    const app = mkdtempSync(join(scratch, 'app-'));
    writeFileSync(join(app, 'package.json'), '{ "private": true, "type": "module" }');
    cpSync('test/package/apps', app, { recursive: true });
    run(app, 'npm', 'install', '--prefer-offline', '--no-audit', ...packages);
    return app;
  }
  return { scratch, createApp };
}
