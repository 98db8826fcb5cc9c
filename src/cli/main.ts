import { UserError } from '../common/reporting.js';
import { printProblems } from './output.js';
import { createProgram } from './program.js';

// A closed stdout is ignored. A reader such as `head` may leave early, and a gateway must outlive its log collector.
process.stdout.on('error', () => {});

try {
  await createProgram(process.env).parseAsync();
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  printProblems(error.message.split('\n'));
  process.exit(1);
}
