import { printable } from '../common/text.js';

/** Each on a line of its own. They may quote a file or a server. */
export function printProblems(problems: string[]): void {
  for (const problem of problems) console.error(printable(problem, 1000));
}
