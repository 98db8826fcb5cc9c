/** One address in a feed, before it has been validated. */
export interface Row {
  url: unknown;
  tags?: string[];
  network?: 'yggdrasil';
  /** Whether the instance passed the registry's own check, if the feed says. */
  works?: boolean;
  /** The registry's check shows only that the instance runs, and not that it reaches the original site. */
  onlyRunning?: boolean;
}

export interface Feed {
  text: string;
  /** Undefined when the text is not JSON. The Content-Type is ignored, since servers often send a wrong one. */
  json: unknown;
}

export interface Format {
  /** Finds a service's addresses. `names` are its type and aliases, for feeds that cover many services. */
  read(feed: Feed, names: string[]): { rows: Row[]; checkedAt?: number };
  /** For a feed that reports health: how often to read it, and how long to believe it. */
  health?: { everyMs: number; staleAfterMs: number };
}

// Feeds change shape without notice. Readers use this function and the next four, which accept anything.

export const list = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

export const pairs = (value: unknown): [string, unknown][] =>
  value && typeof value === 'object' ? Object.entries(value) : [];

export const field = (value: unknown, ...path: string[]): unknown =>
  path.reduce((inner, key) => (inner && typeof inner === 'object' ? Reflect.get(inner, key) : undefined), value);

export const text = (value: unknown): string => (typeof value === 'string' ? value : '');

export const number = (value: unknown): number => (typeof value === 'number' ? value : Number.NaN);

/** The `services` that have one of `names`. There may be several, since a feed may list a fork separately. */
export const named = <Service>(
  names: string[],
  services: Service[],
  namesOf: (service: Service) => unknown[],
): Service[] => services.filter((service) => names.some((name) => namesOf(service).includes(name)));
