/** One address in a feed, not yet checked. */
export interface Row {
  url: unknown;
  tags?: string[];
  network?: 'yggdrasil';
  /** What the registry's own check found, where it says. */
  works?: boolean;
  /** That check shows only that it runs, and not that it reaches the original site. */
  onlyRunning?: boolean;
}

export interface Feed {
  text: string;
  /** Undefined when the text is not JSON. Content types are not trusted. */
  json: unknown;
}

export interface Format {
  /** `names` are those that the service may go by in a feed that covers many. */
  read(feed: Feed, names: string[]): { rows: Row[]; checkedAt?: number };
  /** For feeds that publish health: how often to read them, and for how long to believe them. */
  health?: { everyMs: number; staleAfterMs: number };
}

// Feeds change shape without notice, so readers reach into them through these and never throw.

export const list = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

export const pairs = (value: unknown): [string, unknown][] =>
  value && typeof value === 'object' ? Object.entries(value) : [];

export const field = (value: unknown, ...path: string[]): unknown =>
  path.reduce((inner, key) => (inner && typeof inner === 'object' ? Reflect.get(inner, key) : undefined), value);

export const text = (value: unknown): string => (typeof value === 'string' ? value : '');

export const number = (value: unknown): number => (typeof value === 'number' ? value : Number.NaN);

/** Those of `services` that go by one of `names`. A feed may keep a fork apart that we serve as one. */
export const named = <Service>(
  names: string[],
  services: Service[],
  namesOf: (service: Service) => unknown[],
): Service[] => services.filter((service) => names.some((name) => namesOf(service).includes(name)));
