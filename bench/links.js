// Measures how translation time grows from 1 KiB to 16 KiB of awkward link. Linear growth gives 16, and quadratic 256.
import { sites } from '../dist/links/sites.js';
import { translate } from '../dist/links/translate.js';
import { parseLink } from '../dist/site-kit/link.js';
import { begin, report } from './support.js';

const UNITS = ['a', '/', '-', '.', '0', 'a/', 'a-', 'a.', '%20', '%', '&a=', '?', '@', ':'];

function bestMs(text, repeats = 1) {
  const times = [1, 2, 3].map(() => {
    const began = performance.now();
    for (let done = 0; done < repeats; done++) {
      const link = parseLink(text);
      if (link) translate(link);
    }
    return (performance.now() - began) / repeats;
  });
  return Math.min(...times);
}

begin();
let worst = { longMs: 0 };
for (const link of sites.flatMap(({ examples }) => Object.keys(examples))) {
  for (const { index } of `${link}/`.matchAll(/[/.=]/g)) {
    for (const unit of UNITS) {
      const padded = (length) =>
        `${link.slice(0, index + 1)}${unit.repeat(length / unit.length)}!${link.slice(index + 1)}`;
      const longMs = bestMs(padded(16_384));
      if (longMs > worst.longMs) worst = { longMs, padded, link, unit };
    }
  }
}
console.log(`       slowest at 16 KiB: ${worst.longMs.toFixed(2)} ms, for "${worst.unit}" repeated in ${worst.link}`);
// Both lengths process the same amount of text in all, so that garbage collection affects them equally.
const growth = bestMs(worst.padded(16_384), 100) / bestMs(worst.padded(1024), 1600);
report('its growth from 1 KiB', growth, { atMost: 100 });
