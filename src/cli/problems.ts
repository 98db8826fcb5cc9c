import { printable } from '../common/text.js';

/** Prints each problem on a line of its own. They are cleaned first, since they may quote a file or a server. */
export function printProblems(problems: string[]): void {
  for (const problem of problems) console.error(printable(problem, 1000));
}
