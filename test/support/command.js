import { vi } from 'vitest';
import { printProblems } from '../../src/cli/output.js';
import { createProgram } from '../../src/cli/program.js';
import { UserError } from '../../src/common/reporting.js';
import { scratchFolder } from './servers.js';
import { prefixed } from './services.js';

/**
 * Runs a command in this process and in an empty folder, which saves the second that a process takes to start. For
 * tests of the process itself, use `spawnCommand` in gateway.js.
 */
export async function run(args, settings = {}) {
  const output = { stdout: '', stderr: '' };
  const capture = (method, stream) =>
    vi.spyOn(console, method).mockImplementation((line) => {
      output[stream] += `${line}\n`;
    });
  const spies = [capture('log', 'stdout'), capture('error', 'stderr')];
  const workingFolder = process.cwd();
  process.chdir(scratchFolder());
  try {
    await createProgram(prefixed(settings)).parseAsync(args, { from: 'user' });
    return { code: process.exitCode ?? 0, ...output };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    printProblems(error.message.split('\n'));
    return { code: 1, ...output };
  } finally {
    process.exitCode = undefined;
    process.chdir(workingFolder);
    for (const spy of spies) spy.mockRestore();
  }
}
