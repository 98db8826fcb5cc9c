// A refresh would only scroll, if the address has a fragment.
setTimeout(() => location.reload(), document.querySelector('#retry').dataset.seconds * 1000);
