// `npm test -- --update` rewrites the page.
import { expect, test } from 'vitest';
import { sampledKinds } from '../../src/health/probe/target.js';
import { frontends, sites } from '../../src/links/sites.js';
import { SIGN_IN_PARAMETERS } from '../../src/site-kit/sign-in.js';

test('the table of sites is current', async () => {
  const code = (words) => words.map((word) => `\`${word}\``).join(', ');
  const hostsOf = ({ examples }) => [
    ...new Set(Object.entries(examples).flatMap(([link, paths]) => (paths ? new URL(link).host : []))),
  ];
  const probed = (check) => sampledKinds(check).filter(({ forPrograms }) => !forPrograms);
  function evidence(check) {
    if (check.shell) return 'its API';
    if (check.neverSearch) return 'its status page';
    return probed(check).some(({ content }) => content) ? 'real content' : 'its own page';
  }
  function describe({ name, samples, link, cached, seldom }) {
    if (link) return `${name}: one that it links to`;
    const others = cached ? `, or one of ${samples.length} in turn` : '';
    if (seldom)
      return `${name}: ${code(samples.slice(0, 1))} every ${seldom.everyMinutes} minutes, else ${code([seldom.standIn])}`;
    return `${name}: ${code(samples.slice(0, 1))}${others}`;
  }
  const pageOf = (check) => probed(check).map(describe).join('<br>');
  const current = (site) => site.frontends.filter(({ successor }) => !successor).map(({ name }) => name);

  await expect(`# Sites and frontends

<!-- Generated from src/sites by test/project/sites-page.test.js. -->

Paths and markers were checked against each frontend's source and local simulations, not against live instances. Each file in [\`src/sites\`](../src/sites) has its site's link shapes with examples, and \`nearside resolve LINK\` shows what becomes of any link.

Translation keeps the parameters that matter to the site and drops all others. With a frontend named, its own parameters are kept too, such as Nitter's \`prefs\` and SearXNG's \`preferences\`. A frontend that would cut or garble a search is not offered it. A link in the shape of a Medium article counts as one on any unknown host. Wrapper links, such as Google's \`/url?q=\`, are opened up to four deep.

| Site | Frontends | Some of its hosts |
|---|---|---|
${sites.map((site) => `| ${site.name} | ${code(current(site))} | ${hostsOf(site).join(', ')} |`).join('\n')}

## A site's own pages

Signing in, consent, links in emails, share buttons, payment, legal pages and private lists such as Watch later are refused, and browser rules leave them alone. Where a name is the first segment of a link, they are told from accounts by the form of a name and a list of the site's own words, which can miss one.

So on any path, a link is also refused when its query or fragment has one of these parameters: ${code(SIGN_IN_PARAMETERS)}.

Of a wiki's special pages, in any language, only searches and a few lists are shown. Browser rules cannot hold all their names, so they take a title with a namespace only for the commonest ones, such as \`Category:\`.

## What is probed

"Its own page" means that the software is recognised and shows no error; there is no marker for its content. [Health](health.md#caches-and-quotas) explains the pages that vary.

| Frontend | Kinds of page | Judged by | Status page behind a wall |
|---|---|---|---|
${frontends
  .filter(({ successor }) => !successor)
  .map(({ title, check }) => [title, pageOf(check), evidence(check), code(check.status ? [check.status.path] : [])])
  .map((cells) => `| ${cells.join(' | ')} |`)
  .join('\n')}

## Ended frontends

These ship no addresses. Their links go to the successor with the path translated, unless your own services file lists working instances.

| Name | Successor |
|---|---|
${frontends
  .filter(({ successor }) => successor)
  .map(({ name, successor }) => `| \`${name}\` | \`${successor}\` |`)
  .join('\n')}
`).toMatchFileSnapshot('../../docs/sites.md');
});
