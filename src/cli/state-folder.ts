import { join } from 'node:path';
import { UserError } from '../common/reporting.js';
import type { Settings } from './settings.js';

/** The folder of the state file. The home folder is tried last, because systemd's DynamicUser has none. */
export async function stateFolder({ dataDir }: Settings): Promise<string> {
  if (dataDir) return dataDir;
  const isLinux = process.platform === 'linux';
  if (isLinux && process.env.XDG_STATE_HOME) return join(process.env.XDG_STATE_HOME, 'nearside');
  // env-paths throws on import if there is no home folder. On Linux, it calls the XDG state folder "log".
  const { default: envPaths } = await import('env-paths').catch(() => {
    throw new UserError(
      'This user has no home folder to keep the state in. Set NEARSIDE_DATA_DIR to a writable folder.',
    );
  });
  return envPaths('nearside', { suffix: '' })[isLinux ? 'log' : 'data'];
}
