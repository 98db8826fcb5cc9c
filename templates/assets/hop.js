// What has been tried is kept in this page's history entry, which survives Back with or without the page cache.
const COUNTDOWN_MS = 2000;

const next = document.querySelector('#continue');
const stop = document.querySelector('#stop');
const progress = document.querySelector('#progress');
const links = [...document.querySelectorAll('#choices a')];
let timer;

// The fragment never reaches the server, so it is added here.
for (const link of links) link.hash ||= location.hash;

const tried = () => history.state?.tried ?? [];
const remember = (addresses) => history.replaceState({ tried: addresses }, '');

function halt(message) {
  clearTimeout(timer);
  progress.textContent = message;
  stop.hidden = true;
}

function leaveBy(link) {
  halt('');
  remember([...tried(), link.href]);
}

function offerNext() {
  const exhausted = links.every((link) => tried().includes(link.href));
  const last = tried().at(-1);
  if (exhausted) remember([]);
  for (const link of links) link.parentElement.querySelector('.tag').hidden = !tried().includes(link.href);
  const choice = links.find((link) => !tried().includes(link.href) && link.href !== last) ?? links[0];
  next.href = choice.href;
  document.querySelector('#host').textContent = choice.textContent;
  document.title = `Continue to ${choice.textContent}`;
  next.focus();

  // Stopping here lets one more Back leave for good.
  if (exhausted) return halt('You have tried every instance. Continue starts again.');
  if ('manual' in next.dataset) return;
  progress.textContent = 'Going there by itself in 2 seconds.';
  stop.hidden = false;
  timer = setTimeout(() => {
    leaveBy(next);
    location.assign(next.href);
  }, COUNTDOWN_MS);
}

function stopCountdown() {
  if (!stop.hidden) halt('Countdown stopped.');
}

for (const link of [next, ...links]) link.addEventListener('click', () => leaveBy(link));
stop.addEventListener('click', () => {
  stopCountdown();
  next.focus();
});
// Someone who reaches for the keyboard needs more than two seconds.
addEventListener('keydown', ({ key }) => ['Escape', 'Tab'].includes(key) && stopCountdown());
addEventListener('pagehide', () => clearTimeout(timer));
addEventListener('pageshow', offerNext);
