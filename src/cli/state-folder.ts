import { join } from 'node:path';
import { UserError } from '../common/user-error.js';
import type { Settings } from './settings.js';

/** Where the state file goes. A user may have no home folder, as under systemd's DynamicUser, so it is asked for last. */
export async function stateFolder({ dataDir }: Settings): Promise<string> {
  if (dataDir) return dataDir;
  const isLinux = process.platform === 'linux';
  if (isLinux && process.env.XDG_STATE_HOME) return join(process.env.XDG_STATE_HOME, 'nearside');
  // env-paths asks for the home folder as it loads, and files the state folder under "log".
  const { default: envPaths } = await import('env-paths').catch(() => {
    throw new UserError(
      'This user has no home folder to keep the state in. Set NEARSIDE_DATA_DIR to a writable folder.',
    );
  });
  return envPaths('nearside', { suffix: '' })[isLinux ? 'log' : 'data'];
}
