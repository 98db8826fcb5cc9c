import { readdirSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import ejs from 'ejs';
import { digest } from '../common/digest.js';
import { packagePath, VERSION } from '../common/package.js';
import { Body, TYPES } from './respond.js';

const ASSET_TYPES: Readonly<Record<string, string>> = {
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/** The templates and static files. */
export class Views {
  /** By path. Each path holds a hash of its content, so it can be cached for good and collides with no frontend's. */
  readonly assets: Map<string, Body> = new Map();
  readonly #assetPaths: Record<string, string> = {};
  readonly #templates = new Map<string, ejs.TemplateFunction>();
  readonly #home: string;

  constructor(publicUrl: URL | undefined) {
    this.#home = publicUrl?.origin ?? '';
    for (const name of readdirSync(packagePath('templates/assets'))) {
      const content = readFileSync(packagePath(`templates/assets/${name}`), 'utf8');
      this.#assetPaths[name] = `/assets/${digest(content)}-${name}`;
      this.assets.set(this.#assetPaths[name], new Body(ASSET_TYPES[extname(name)] ?? TYPES.text, content));
    }
  }

  /** With `awayFromHome`, the page is on a `<service>.` host, where our own pages need their full address. */
  render(name: string, locals: object, { type = TYPES.html as string, awayFromHome = false } = {}): Body {
    let template = this.#templates.get(name);
    if (!template) {
      const filename = packagePath(`templates/${name}.ejs`);
      template = ejs.compile(readFileSync(filename, 'utf8'), { filename, cache: true, rmWhitespace: true });
      this.#templates.set(name, template);
    }
    return new Body(
      type,
      template({ assets: this.#assetPaths, home: awayFromHome ? this.#home : '', version: VERSION, ...locals }),
    );
  }
}
