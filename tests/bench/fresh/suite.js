// suite.js NAME OUTPUT [--alone]: runs one suite and saves its report.
import { writeFileSync } from 'node:fs';
import { Report } from '../report/report.js';

const [name, output, flag] = process.argv.slice(2);
const { default: suite } = await import(`../suites/${name}.js`);
const report = new Report();
await suite(report, { withPeers: flag !== '--alone' });
writeFileSync(output, JSON.stringify(report));
