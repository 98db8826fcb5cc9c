const best = [...document.querySelectorAll('[data-best]')];
const { href } = best[Math.floor(Math.random() * best.length)];

// Each address ends in a slash, so whatever follows stays on that instance.
location.replace(href + location.hash.replace(/^#\/*/, ''));
