import Ajv from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { startGateway } from '../support/gateway.js';
import { anubis, otherSite, redlib } from '../support/pages.js';
import { reply, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

/** The served description allows extra fields, for later releases. This test must fail on one that is not described. */
const closed = (document) =>
  JSON.parse(JSON.stringify(document), (_, value) =>
    value?.properties ? { ...value, additionalProperties: false } : value,
  );

test('real answers fit the served description, and every operation in it is tried', async () => {
  const sites = await Promise.all([redlib(), redlib(anubis()), otherSite, reply(502)].map((handler) => serve(handler)));
  const services = [listed('redlib', sites), listed('nitter', []), listed('unknown', [await serve(otherSite)])];
  const gateway = await startGateway(services);
  const limited = await startGateway(services, { TEST: 1, RATE_LIMIT: '1/1h' });
  await Promise.all([gateway.checked(), limited.get('/state')]);
  const document = await gateway.json('/api/v1/openapi.json');
  const formats = { 'date-time': /^\d{4}-\d\d-\d\dT[\d:.]+Z$/ };
  const ajv = new Ajv({ strictSchema: false, allowUnionTypes: true, formats }).addSchema(closed(document), 'api');
  const errorsOf = ({ $ref, ...inline }, value) =>
    ajv.validate($ref ? `api${$ref}` : inline, value) ? null : ajv.errors;

  const fastside = { url: 'redlib/r/a', config: { forbidden_tags: ['cloudflare'], select_method: 'LowPing' } };
  expect(errorsOf({ $ref: '#/components/schemas/FastsideRequest' }, fastside)).toBeNull();
  const tried = new Set();
  for (const [status, target, body, server = gateway] of [
    [200, '/api/v1/services'],
    [200, '/state'],
    [200, '/api/v1/openapi.json'],
    [200, '/api/v1/resolve?url=redd.it/abc'],
    [200, '/api/v1/resolve?url=unknown/a'],
    [400, '/api/v1/resolve'],
    [400, '/api/v1/resolve?url=~nonsense/redlib'],
    [403, '/api/v1/resolve?url=invidious/api/v1/auth/feed'],
    [404, '/api/v1/resolve?url=redlip/r/a'],
    [404, '/api/v1/resolve?url=rimgo/a/abc'],
    [414, `/api/v1/resolve?url=${'a'.repeat(17_000)}`],
    [503, '/api/v1/resolve?url=x.com/jack'],
    [200, '/api/v1/redirect', JSON.stringify(fastside)],
    [400, '/api/v1/redirect', '{'],
    [413, '/api/v1/redirect', ' '.repeat(70_000)],
    [429, '/state', undefined, limited],
  ]) {
    const [path, method] = [target.split('?')[0], body ? 'post' : 'get'];
    const answer = await server.get(target, { method, body, headers: { accept: 'application/json' } });
    expect([answer.status, answer.headers['content-type']], target).toEqual([
      status,
      'application/json; charset=utf-8',
    ]);
    const described = document.paths[path][method].responses[status];
    const { content } = described.$ref ? document.components.responses[described.$ref.split('/').at(-1)] : described;
    expect(errorsOf(content['application/json'].schema, JSON.parse(answer.text)), target).toBeNull();
    tried.add(path);
  }
  expect([...tried].sort()).toEqual(Object.keys(document.paths).sort());
});
