import { applyEdits, type Edit, format, getNodePath, modify, type Node, visit } from 'jsonc-parser';
import { type JsonDocument, member } from './json-document.js';

/** Changes members of a JSON document and leaves the rest of its text, comments included, as it was. */
export class JsonEditor {
  readonly #original: string;
  readonly #style: { eol: string; insertSpaces: boolean; tabSize: number };
  readonly #replacements: Edit[] = [];
  readonly #additions: [path: (string | number)[], value: unknown][] = [];

  constructor({ text }: JsonDocument) {
    const indent = /^[ \t]+(?=["{])/m.exec(text)?.[0] ?? '  ';
    this.#original = text;
    this.#style = {
      eol: text.includes('\r\n') ? '\r\n' : '\n',
      insertSpaces: indent[0] === ' ',
      tabSize: indent.length,
    };
  }

  /** Sets a member of `object`. An empty list or object replaces an existing member, but is not added as a new one. */
  set(object: Node, key: string, value: object | number): void {
    const old = member(object, key);
    if (!old) {
      if (typeof value === 'number' || Object.keys(value).length > 0)
        this.#additions.push([[...getNodePath(object), key], value]);
      return;
    }
    // The new value is written from scratch, so comments inside the old one are moved to its start to keep them.
    const comments: string[] = [];
    const oldText = this.#original.slice(old.offset, old.offset + old.length);
    visit(oldText, { onComment: (offset, length) => void comments.push(oldText.slice(offset, offset + length)) });
    const content = JSON.stringify(value).replace(/^[[{]/, (opening) =>
      [opening, ...comments, ''].join(this.#style.eol),
    );
    this.#replacements.push({ offset: old.offset, length: old.length, content });
  }

  /** The edited text. If anything was changed, the whole document is indented evenly. */
  text(): string {
    if (this.#replacements.length + this.#additions.length === 0) return this.#original;
    let text = applyEdits(this.#original, this.#replacements);
    for (const [path, value] of this.#additions) text = applyEdits(text, modify(text, path, value, {}));
    return applyEdits(text, format(text, undefined, { ...this.#style, insertFinalNewline: true }));
  }
}
