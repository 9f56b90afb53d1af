import { openShelf } from 'ratebook/shelf';
import { job } from './job.js';

const show = (id, text) => {
  document.getElementById(id).textContent = text;
};

const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
worker.onmessage = ({ data }) => show('worker', data);
job().then((text) => show('page', text));

const shelfUrl = new URLSearchParams(location.search).get('shelf');
if (shelfUrl) {
  openShelf(shelfUrl)
    .then((shelf) => shelf.open({ only: ['fibre'] }))
    .then((book) =>
      show('shelf', JSON.stringify(book.prices.find({ offering: 'fibre', term: 1 }).price.amount)),
    );
}
