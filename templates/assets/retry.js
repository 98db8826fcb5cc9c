// A script reloads the page, because a meta refresh to an address with a fragment would only scroll.
setTimeout(() => location.reload(), document.querySelector('#retry').dataset.seconds * 1000);
