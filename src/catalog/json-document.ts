import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { UserError } from '../common/reporting.js';
import { printable } from '../common/text.js';

const MAX_PROBLEMS_SHOWN = 100;

/** A JSON file that may hold comments and trailing commas. It collects problems, each with its line and column. */
export class JsonDocument {
  readonly root: Node;
  readonly #problems: string[] = [];
  #unshown = 0;

  constructor(
    readonly name: string,
    readonly text: string,
  ) {
    const errors: ParseError[] = [];
    let root: Node | undefined;
    try {
      root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    } catch {
      throw new UserError(`${name}: the JSON is nested too deeply`);
    }
    const [error] = errors;
    if (error) {
      const what = printParseErrorCode(error.error)
        .replace(/(?<=.)[A-Z]/g, ' $&')
        .toLowerCase();
      const near = printable(text.slice(error.offset, error.offset + 30).split(/[\r\n]/)[0] ?? '');
      throw new UserError(
        `${this.#place(error.offset)}: not valid JSON: ${what} ${near ? `at ${near}` : 'at the end'}`,
      );
    }
    if (!root) throw new UserError(`${name}: the file is empty`);
    this.root = root;
  }

  get problems(): string[] {
    return this.#unshown > 0 ? [...this.#problems, `${this.name}: and ${this.#unshown} more problems`] : this.#problems;
  }

  report(node: Node, problem: string): undefined {
    if (this.#problems.length < MAX_PROBLEMS_SHOWN) this.#problems.push(`${this.#place(node.offset)}: ${problem}`);
    else this.#unshown++;
  }

  #place(offset: number): string {
    const lines = this.text.slice(0, offset).split(/\r\n?|\n/);
    return `${this.name}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
  }
}

/** An object's members in order, with keys trimmed and in lower case. */
export function members(node: Node | undefined): [key: string, value: Node][] {
  if (node?.type !== 'object') return [];
  return (node.children ?? []).flatMap(({ children: [key, value] = [] }) =>
    value ? [[String(key?.value).trim().toLowerCase(), value] as [string, Node]] : [],
  );
}

export const member = (node: Node | undefined, key: string): Node | undefined =>
  members(node).find(([name]) => name === key)?.[1];

export const isBlank = (node: Node): boolean =>
  node.type === 'null' || (node.type === 'string' && node.value.trim() === '');

/** A list's items, without blank ones. A single value counts as a list of one. */
export function items(node: Node | undefined): Node[] {
  if (!node) return [];
  const all = node.type === 'array' ? (node.children ?? []) : [node];
  return all.filter((item) => !isBlank(item));
}
