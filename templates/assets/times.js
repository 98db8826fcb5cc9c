const format = new Intl.RelativeTimeFormat('en');

for (const time of document.querySelectorAll('time')) {
  const minutes = Math.round((Date.parse(time.dateTime) - Date.now()) / 60_000);
  // A date is clearer for a time that is long past, or that is in the future because a clock is wrong.
  if (minutes > 1 || minutes < -120) continue;
  time.title = time.textContent;
  time.textContent = minutes < 0 ? format.format(minutes, 'minute') : 'just now';
}
