import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { withExtension } from '../../support/extension.js';
import { eventually, startGateway } from '../../support/gateway.js';
import { invented } from '../../support/services.js';
import { ON_INVIDIOUS, VIDEO } from '../../support/user.js';

/** Serves the folder as it was built, in place of a gateway's download. */
function plainBuild(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  const bytes = zipSync(Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))])));
  return { get: async () => ({ bytes: Buffer.from(bytes) }) };
}

export function firstRunTests(browserName) {
  const folder = browserName === 'Chromium' ? 'dist/extension' : 'dist/extension-firefox';

  test("the plain build asks for a gateway's address, and takes its sites", async (context) => {
    const gateway = await startGateway([invented('invidious')], { TEST: 1 });
    const { consentTo, options, page, rules } = await withExtension(context, browserName, plainBuild(folder));
    // biome-ignore lint/performance/useDomNodeTextContent: what is hidden must be left out
    const shown = () => options.$eval('main', ({ innerText }) => innerText);
    expect(await shown()).toMatch(/^Welcome to Nearside(?!.*Sites to redirect).*Use this gateway/s);

    await consentTo(['*://127.0.0.1/*']);
    await options.evaluate((address) => {
      document.querySelector('#gateway').value = address;
      document.querySelector('form').requestSubmit();
    }, `127.0.0.1:${gateway.port}`);
    await eventually(async () => expect(await shown()).toMatch(/Sites to redirect\s+YouTube.*Saved\./s));
    await eventually(async () => expect(await rules()).toContain('youtube.com'));
    await page.goto(VIDEO);
    expect(await page.evaluate(() => location.href)).toMatch(ON_INVIDIOUS);
  });
}
