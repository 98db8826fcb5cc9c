// The hop page's script. It keeps the instances that have been tried in the page's history entry, which survives Back
// whether or not the browser caches the page.
const next = document.querySelector('#continue');
const stop = document.querySelector('#stop');
const bar = document.querySelector('#bar');
const progress = document.querySelector('#progress');
const counting = [...progress.childNodes];
const listed = [...document.querySelectorAll('#choices a')];
let timer;

// The fragment never reaches the server, so it is added here.
for (const link of [next, ...listed]) link.hash ||= location.hash;
const choices = [next, ...listed].map((link) => ({
  href: link.href,
  host: (link.querySelector('#host') ?? link).textContent,
}));

const tried = () => history.state?.tried ?? [];

function halt(message) {
  clearInterval(timer);
  progress.textContent = message;
  stop.hidden = true;
  bar?.setAttribute('hidden', '');
}

function leaveBy({ href }) {
  halt('');
  history.replaceState({ tried: [...tried(), href] }, '');
}

function countDown() {
  let left = Number(next.dataset.seconds);
  progress.replaceChildren(...counting);
  const seconds = document.querySelector('#seconds');
  seconds.textContent = left;
  stop.hidden = false;
  bar.hidden = false;
  timer = setInterval(() => {
    seconds.textContent = --left;
    if (left > 0) return;
    leaveBy(next);
    location.assign(next.href);
  }, 1000);
}

function offer({ href, host }) {
  next.href = href;
  document.querySelector('#host').textContent = host;
  document.title = `Continue to ${host}`;
  for (const link of listed) {
    link.parentElement.hidden = link.href === href;
    link.parentElement.classList.toggle('tried', tried().includes(link.href));
  }
  next.focus({ preventScroll: true });
}

function offerNext() {
  const untried = choices.find(({ href }) => !tried().includes(href));
  if (untried) {
    offer(untried);
    if (bar) countDown();
  } else if ('more' in next.dataset && !history.state.reloaded) {
    // The page holds only part of a large pool, and reloading it gives other instances.
    history.replaceState({ tried: tried(), reloaded: true }, '');
    location.reload();
  } else {
    const last = tried().at(-1);
    history.replaceState({ tried: [] }, '');
    offer(choices.find(({ href }) => href !== last) ?? choices[0]);
    // The countdown is not restarted, so that pressing Back once more leaves the hop page.
    halt('You have tried every instance. Continue starts again.');
  }
}

function stopCountdown() {
  if (!stop.hidden) halt('Countdown stopped.');
}

for (const link of [next, ...listed]) link.addEventListener('click', () => leaveBy(link));
stop.addEventListener('click', () => {
  stopCountdown();
  next.focus();
});
// Someone who scrolls, touches the page or uses the keyboard is reading it, and needs more time.
for (const type of ['scroll', 'wheel', 'touchstart']) addEventListener(type, stopCountdown, { passive: true });
addEventListener('keydown', ({ key }) => ['Escape', 'Tab'].includes(key) && stopCountdown());
document.querySelector('details')?.addEventListener('toggle', stopCountdown);
addEventListener('pagehide', () => clearInterval(timer));
addEventListener('pageshow', offerNext);
