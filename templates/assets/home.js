const input = document.querySelector('#filter');
const tiles = [...document.querySelectorAll('.tiles li')];

function filter() {
  const text = input.value.trim().toLowerCase();
  for (const tile of tiles) tile.hidden = !tile.dataset.keywords.includes(text);
  const shown = tiles.filter((tile) => !tile.hidden).length;
  const message =
    shown > 0 ? `${shown} of ${tiles.length} sites match.` : 'No site matches. Press Find to look for an instance.';
  document.querySelector('#matches').textContent = text && message;
}

// A page that the server has filtered lacks the other tiles, so it has to be filtered by the server again.
if (input.defaultValue === '') input.addEventListener('input', filter);

// The page is cached for every name that the gateway has, so its address is filled in here.
const address = Object.assign(document.createElement('code'), { textContent: location.origin + location.pathname });
document.querySelector('#address').replaceChildren(address);
