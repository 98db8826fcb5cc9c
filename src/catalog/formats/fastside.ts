import { type Format, field, list, named } from './format.js';

/** Our words for Fastside's tags. The others repeat what the address already says. */
export const FASTSIDE_TAGS: ReadonlyMap<unknown, string> = new Map([
  ['cloudflare', 'cloudflare'],
  // A wall that challenges only browsers, which our probes cannot see.
  ['antibot', 'walled'],
  // As `sync` writes it into such a file.
  ['walled', 'walled'],
]);

export const fastsideTraits = (tags: unknown[]): { tags: string[]; network?: 'yggdrasil' } => ({
  tags: tags.flatMap((tag) => FASTSIDE_TAGS.get(tag) ?? []),
  ...(tags.includes('ygg') && { network: 'yggdrasil' }),
});

const namesOf = (service: unknown): unknown[] => [field(service, 'type'), ...list(field(service, 'aliases'))];

/** Fastside's services file. */
export const fastside: Format = {
  read: ({ json }, names) => ({
    rows: named(names, list(field(json, 'services')), namesOf)
      .flatMap((service) => list(field(service, 'instances')))
      .map((instance) => ({
        url: field(instance, 'url'),
        ...fastsideTraits(list(field(instance, 'tags'))),
      })),
  }),
};
