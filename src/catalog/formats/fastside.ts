import { type Format, field, list, named } from './format.js';

/** What we take from Fastside's tags. The others repeat what the address already says. */
export const fastsideTraits = (tags: unknown[]): { tags: string[]; network?: 'yggdrasil' } => ({
  tags: tags.includes('cloudflare') ? ['cloudflare'] : [],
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
