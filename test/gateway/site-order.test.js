import { expect, test } from 'vitest';
import { startGateway } from '../support/gateway.js';
import { invented } from '../support/services.js';

test('pages list sites by name, whatever the order of the services file', async () => {
  const services = ['invidious', 'redlib', 'rimgo', 'dumb'].map((type) => invented(type));
  const gateway = await startGateway(services, { TEST: 1 });
  for (const path of ['/', '/setup', '/configure']) {
    const { text } = await gateway.get(path, { headers: { accept: 'text/html' } });
    const names = [...text.matchAll(/<(?:strong|span|summary|h2|h3)[^>]*>\s*(YouTube|Reddit|Imgur|Genius)\b/g)];
    expect([...new Set(names.map(([, name]) => name))], path).toEqual(['Genius', 'Imgur', 'Reddit', 'YouTube']);
  }
});
