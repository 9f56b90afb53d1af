import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as runtime from 'ratebook';
import * as builder from 'ratebook/build';
import * as shelves from 'ratebook/shelf';
import * as stores from 'ratebook/store';
import ts from 'typescript';
import { packageRoot, workFolder } from '../support/command.js';
import { everySection } from '../support/every-section.js';

const { exports: entries } = JSON.parse(readFileSync(join(packageRoot, 'package.json')));

/** The names that each entry's declarations export, types and values alike. */
function declaredNames() {
  const typed = Object.entries(entries).filter(([, { types }]) => types);
  const paths = typed.map(([, { types }]) => join(packageRoot, types));
  const program = ts.createProgram(paths, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  return typed.map(([entry], at) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(paths[at]));
    return [`types of ${entry}`, checker.getExportsOfModule(module).map(({ name }) => name)];
  });
}

function commandFlags() {
  const { run } = workFolder({});
  const listing = /^Commands:\n((?: {2}.*\n)+)/m.exec(run('--help').stdout)[1];
  return listing.match(/(?<=^ {2})\w+/gm).map((command) => {
    const flags = run(`${command} --help`).stdout.match(/^ +(-\w, )?--[\w-]+/gm);
    return [`flags of ${command}`, flags.flatMap((line) => line.trim().split(', '))];
  });
}

/** Every public name of the built package, by where it is found. */
export async function publicNames() {
  const book = await runtime.open(await builder.build(everySection()));
  const { folder } = workFolder({});
  await builder.publish(everySection(), folder);
  const shelf = await shelves.openShelf(folder);
  const holders = {
    entries,
    'exports of .': runtime,
    'exports of ./build': builder,
    'exports of ./shelf': shelves,
    'exports of ./store': stores,
    shelf,
    'shelf.info': shelf.info,
    book,
    'book.info': book.info,
    'book.prices': book.prices,
    'book.resources': book.resources,
    'book.calendar': book.calendar,
    'book.calendar.reservations': book.calendar.reservations,
    sharedCalendar: stores.sharedCalendar(book, stores.memoryStore()),
  };
  return Object.fromEntries([
    ...Object.entries(holders).map(([where, holder]) => [where, Object.keys(holder)]),
    ['error codes', [...runtime.errorCodes]],
    ...declaredNames(),
    ...commandFlags(),
  ]);
}
