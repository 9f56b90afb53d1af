// The main job, on the package as a user imports it.
import * as runtime from 'ratebook';
import * as builder from 'ratebook/build';
import * as store from 'ratebook/store';
import { mainJob } from './main-job.js';

export const job = async () => JSON.stringify(await mainJob(runtime, builder, store));
