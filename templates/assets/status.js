const input = document.querySelector('#filter');
const services = [...document.querySelectorAll('.service')];

function filter() {
  const text = input.value.trim().toLowerCase();
  for (const service of services) {
    const named = service.dataset.keywords.includes(text);
    const rows = [...service.querySelectorAll('li')];
    for (const row of rows) row.hidden = !named && !row.querySelector('.name').textContent.includes(text);
    service.hidden = !named && rows.every((row) => row.hidden);
    document.querySelector(`.index [href="#${service.id}"]`).hidden = service.hidden;
    const folded = service.querySelector('details');
    if (folded) folded.open = !named && folded.querySelector('li:not([hidden])') !== null;
  }
  const shown = services.filter((service) => !service.hidden).length;
  document.querySelector('#matches').textContent = text && `${shown} of ${services.length} services match.`;
}

// A page that the server has filtered lacks the other rows, so there the form is left to do its job.
if (input.defaultValue === '') {
  input.addEventListener('input', filter);
  input.form.addEventListener('submit', (event) => event.preventDefault());
}
