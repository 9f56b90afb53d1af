import { job } from './job.js';

const show = (id, text) => {
  document.getElementById(id).textContent = text;
};

const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
worker.onmessage = ({ data }) => show('worker', data);
job().then((text) => show('page', text));
