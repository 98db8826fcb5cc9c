// The page lists the best instances first, with a weight for each of them. This draws one by weight.
const choices = document.querySelector('#choices');
const keys = choices.dataset.weights.split(',').map((weight) => Math.random() ** (1 / weight));
const { href } = choices.querySelectorAll('a')[keys.indexOf(Math.max(...keys))];

// Each address ends in a slash, so no fragment can turn it into another host's.
location.replace(href + location.hash.replace(/^#\/*/, ''));
