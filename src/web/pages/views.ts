import { readdirSync, readFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { basename, extname } from 'node:path';
import ejs from 'ejs';
import { digest } from '../../common/digest.js';
import { packagePath, VERSION } from '../../common/package.js';
import { isOnServiceHost } from '../http/request-url.js';
import { Body, policyFor, TYPES } from '../http/respond.js';

const ASSET_TYPES: Readonly<Record<string, string>> = {
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/** Most text has nothing to escape, and testing for that is quicker than replacing. */
const escapeText = (value: unknown): string =>
  typeof value === 'string' && !/[&<>"']/.test(value) ? value : ejs.escapeXML(value);

/** Pages render several times as fast without `with`, which `strict` turns off, and without EJS's own include. */
const EJS_OPTIONS = {
  escape: escapeText,
  strict: true,
  localsName: 'it',
  rmWhitespace: true,
  compileDebug: false,
  unsafePrototypeLocals: true,
};

/** What every template gets as `it.own`: the addresses of our own pages and assets, and a way to include templates. */
interface Own {
  /** The text to put before the path of one of our pages. */
  base: string;
  asset(name: string): string;
  partial(name: string, data?: object): string;
  version: string;
}

/** Renders the templates, and holds the static files. */
export class Views {
  /**
   * The static files by path. Each path has a hash of the content, so it can be cached for ever and is no frontend's.
   */
  readonly assets: Map<string, Body> = new Map();
  /** The path that the gateway lives under, without a final slash. */
  readonly basePath: string;
  readonly #assetPaths = new Map<string, string>();
  readonly #templates = new Map<string, (data: object) => string>();
  readonly #atHome: Own;
  readonly #away: Own;
  readonly #awayPolicy: string;

  constructor(publicUrl: URL | undefined) {
    for (const name of readdirSync(packagePath('templates/assets'))) {
      const content = readFileSync(packagePath(`templates/assets/${name}`), 'utf8');
      const path = `/assets/${digest(content)}-${name}`;
      this.#assetPaths.set(name, path);
      this.assets.set(path, new Body(ASSET_TYPES[extname(name)] ?? TYPES.text, content));
    }
    for (const file of readdirSync(packagePath('templates'), { recursive: true, encoding: 'utf8' })) {
      if (extname(file) !== '.ejs') continue;
      const source = readFileSync(packagePath(`templates/${file}`), 'utf8');
      this.#templates.set(basename(file, '.ejs'), ejs.compile(source, EJS_OPTIONS));
    }
    this.basePath = publicUrl?.pathname.slice(0, -1) ?? '';
    this.#atHome = this.#ownAt(this.basePath);
    this.#away = this.#ownAt((publicUrl?.origin ?? '') + this.basePath);
    this.#awayPolicy = policyFor(publicUrl?.origin ?? "'self'");
  }

  assetPath(name: string): string {
    return this.#assetPaths.get(name) ?? '';
  }

  render(name: string, data: object, type: string = TYPES.html): Body {
    return new Body(type, this.#atHome.partial(name, data));
  }

  /**
   * Renders a page that may have been requested on a service host, where our own links need the gateway's full address.
   */
  renderFor(request: IncomingMessage, name: string, data: object): Body {
    if (!isOnServiceHost(request)) return this.render(name, data);
    return new Body(TYPES.html, this.#away.partial(name, data), this.#awayPolicy);
  }

  #ownAt(base: string): Own {
    const own: Own = {
      base,
      version: VERSION,
      asset: (name) => base + this.assetPath(name),
      partial: (name, data) => {
        const template = this.#templates.get(name);
        if (!template) throw new Error(`There is no template named ${name}`);
        return template({ own, ...data });
      },
    };
    return own;
  }
}
