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

/** The first of `services` that goes by one of `names`, earlier names first. */
export const named = <Service>(
  names: string[],
  services: Service[],
  namesOf: (service: Service) => unknown[],
): Service | undefined =>
  names.map((name) => services.find((service) => namesOf(service).includes(name))).find(Boolean);
