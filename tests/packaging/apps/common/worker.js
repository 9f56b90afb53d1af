import { job } from './job.js';

job().then((text) => postMessage(text));
