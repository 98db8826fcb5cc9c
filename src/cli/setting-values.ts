// Parses the value of a setting. `read` returns undefined for a value that is not valid.
import cron from 'node-cron';
import proxyAddress from 'proxy-addr';
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../common/time.js';
import { bareHost } from '../net/host.js';
import type { RateLimit, TrustProxy } from '../web/gateway.js';

export interface Reader<Value> {
  read(text: string): Value | undefined;
  /** What a valid value looks like. It completes the sentence "Use …" in the error message. */
  fix: string;
}

const UNITS_MS: Readonly<Record<string, number>> = { ms: 1, s: SECOND_MS, m: MINUTE_MS, h: HOUR_MS };

function durationMs(text: string, maxMs: number): number | undefined {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)?\s*(ms|s|m|h)$/i.exec(text) ?? [];
  const ms = Math.round(Number(amount ?? 1) * (UNITS_MS[unit.toLowerCase()] ?? 0));
  return ms > 0 && ms <= maxMs ? ms : undefined;
}

export const anyText: Reader<string> = { read: (text) => text, fix: 'any text' };

export const matching = (pattern: RegExp, fix: string): Reader<string> => ({
  read: (text) => (pattern.test(text) ? text : undefined),
  fix,
});

export const flag: Reader<boolean> = {
  read(text) {
    if (/^(?:1|true|yes|on)$/i.test(text)) return true;
    return /^(?:0|false|no|off)$/i.test(text) ? false : undefined;
  },
  fix: '1 or 0',
};

export const port = (lowest: number): Reader<number> => ({
  read: (text) => (/^\d+$/.test(text) && Number(text) >= lowest && Number(text) <= 65_535 ? Number(text) : undefined),
  fix: `a whole number from ${lowest} to 65535`,
});

export const timeout: Reader<number> = {
  read: (text) => durationMs(text, 5 * MINUTE_MS),
  fix: 'a time with its unit, up to 5m, such as 5s or 1500ms',
};

/** Reads a cron expression. It gives false if the schedule is turned off. */
export const schedule = (usual: string): Reader<string | false> => ({
  read(text) {
    const on = flag.read(text);
    if (on !== undefined) return on && usual;
    return cron.validate(text) ? text : undefined;
  },
  fix: `a cron expression such as "${usual}", or 0 for none`,
});

export const rateLimit: Reader<RateLimit | false> = {
  read(text) {
    if (/^(?:off|0)$/i.test(text)) return false;
    const [, limit, window = ''] = /^([1-9]\d{0,14})\s*\/\s*(.+)$/.exec(text) ?? [];
    const windowMs = durationMs(window, 24 * HOUR_MS);
    return windowMs === undefined ? undefined : { limit: Number(limit), windowMs };
  },
  fix: 'requests/time, such as 60/60s or 1/1s, or off',
};

export const trustProxy: Reader<TrustProxy | false> = {
  read(text) {
    if (/^\d{1,2}$/.test(text)) return Number(text) > 0 && ((_address, distance) => distance < Number(text));
    const ranges = text.split(/[\s,]+/);
    try {
      // A bare number is refused, because proxy-addr would read it as an IPv4 address.
      return ranges.some((range) => /^\d+$/.test(range)) ? undefined : proxyAddress.compile(ranges);
    } catch {
      return undefined;
    }
  },
  fix: 'the number of proxies in front, such as 1, or their addresses, such as 127.0.0.1,10.0.0.0/8',
};

function isDecodable(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

/** Reads a URL. `shape` is tested against its scheme and path, written as `scheme:/path`. */
export const url = (shape: RegExp, fix: string): Reader<URL> => ({
  read(text) {
    const parsed = URL.parse(text);
    const fits =
      parsed?.hostname &&
      shape.test(parsed.protocol + parsed.pathname) &&
      isDecodable(`${parsed.username} ${parsed.password}`);
    return fits ? parsed : undefined;
  },
  fix,
});

/** Reads the gateway's address. Its path is made to end in a slash, so that our routes can be resolved against it. */
export const publicUrl: Reader<URL> = {
  read(text) {
    const parsed = url(/^https?:(?:\/[\w.~%-]+)*\/*$/, '').read(text);
    return parsed && new URL(parsed.pathname.replace(/\/*$/, '/'), parsed.origin);
  },
  fix: 'an address such as https://near.example.org or https://example.org/near',
};

export const nodes = (usualPort: number): Reader<{ host: string; port: number }[]> => ({
  read(text) {
    const found = [];
    for (const written of text.split(/[\s,]+/)) {
      const node = URL.parse(`redis://${written}`);
      if (!node?.hostname || /[/@]/.test(written)) return undefined;
      found.push({ host: bareHost(node.hostname), port: Number(node.port) || usualPort });
    }
    return found;
  },
  fix: `host:port pairs separated by commas, such as a:${usualPort},b:${usualPort}`,
});
