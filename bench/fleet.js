// Serves local stand-ins for instances. Usage: fleet.js PORT COUNT KIND... It prints their addresses once all listen.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';

const post = `<div class="post"><a class="post_title" href="/r/a">A title</a><p>${'Some words. '.repeat(150)}</p></div>`;
const page = gzipSync(`<html><a id="redlib"></a>${post.repeat(50)}</html>`);
const filler = Buffer.from('<p class="filler">é</p>'.repeat(3000));
let bomb;

const KINDS = {
  healthy: (response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(page),
  hanging() {},
  endless(response) {
    const pour = () => {
      while (response.write(filler));
    };
    response.on('drain', pour);
    pour();
  },
  compressed: (response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(bomb),
};

const [port, count, ...kinds] = process.argv.slice(2);
if (kinds.includes('compressed')) bomb = gzipSync(Buffer.alloc(2 ** 28, 'a'));
const urls = [];
for (let n = 0; n < count; n++) {
  const address = `127.1.${Math.floor(n / 250)}.${(n % 250) + 1}`;
  await once(
    createServer((_, response) => KINDS[kinds[n % kinds.length]](response)).listen(port, address),
    'listening',
  );
  urls.push(`http://${address}:${port}`);
}
console.log(JSON.stringify(urls));
