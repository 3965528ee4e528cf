/** Lays out the npm package and packs it into www/dist. */

import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ts from 'typescript';
import { crate, DIST, ROOT } from './bundle.js';

const COPIED = {
  'pkg/latticewalk.js': 'pkg/latticewalk.js',
  'pkg/latticewalk_bg.wasm': 'pkg/latticewalk_bg.wasm',
  'node.js': 'www/npm/node.js',
  docs: 'docs',
  examples: 'examples',
  'CITATION.cff': 'CITATION.cff',
  'LICENSE-MIT': 'LICENSE-MIT',
  'LICENSE-APACHE': 'LICENSE-APACHE',
};

const manifest = {
  name: crate.name,
  version: crate.version,
  description: crate.description,
  keywords: crate.keywords,
  license: crate.license,
  type: 'module',
  engines: { node: '>=20.19' },
  main: './node.js',
  types: './pkg/latticewalk.d.ts',
  sideEffects: ['./latticewalk-widget.js'],
  exports: {
    '.': { types: './pkg/latticewalk.d.ts', node: './node.js', default: './pkg/latticewalk.js' },
    './worker': { types: './www/npm/worker.d.ts', default: './worker.js' },
    './widget': { types: './www/widget/api.d.ts', default: './latticewalk-widget.js' },
    './latticewalk_bg.wasm': './pkg/latticewalk_bg.wasm',
    './package.json': './package.json',
  },
};

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

/** `Solver` has a `Symbol.dispose`, which a program that is compiled for ES2022 does not know unless the types bring it. */
const moduleTypes = () => `/// <reference lib="esnext.disposable" />\n${read('pkg/latticewalk.d.ts')}`;

/** The package's page of the manual, with its links led into the copy of the manual that goes with it. */
const readme = () => read('docs/javascript.md').replace(/\]\((?!https?:|#)/g, '](docs/');

/** Declarations for the worker wrapper and the widget, at the paths that their sources have. */
function writeTypes(folder) {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT);
  const entries = ['www/npm/worker.ts', 'www/widget/api.ts', 'www/build/imports.d.ts'].map((file) => join(ROOT, file));
  const declare = { noEmit: false, declaration: true, emitDeclarationOnly: true, rootDir: ROOT, outDir: folder };
  if (ts.createProgram(entries, { ...options, ...declare }).emit().emitSkipped)
    throw new Error('No types were written.');
}

/** Takes the code of the two bundles and the licences' texts, and returns the tarball's name. */
export function packNpm({ widget, worker, licences }) {
  const folder = mkdtempSync(join(tmpdir(), 'latticewalk-npm-'));
  try {
    for (const [to, from] of Object.entries(COPIED)) cpSync(join(ROOT, from), join(folder, to), { recursive: true });
    writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest, null, 2));
    writeFileSync(join(folder, 'latticewalk-widget.js'), widget);
    writeFileSync(join(folder, 'worker.js'), worker);
    writeFileSync(join(folder, 'third-party-licenses.txt'), licences);
    writeFileSync(join(folder, 'README.md'), readme());
    writeFileSync(join(folder, 'pkg/latticewalk.d.ts'), moduleTypes());
    writeTypes(folder);
    execFileSync('npm', ['pack', '--silent', '--pack-destination', DIST], { cwd: folder });
    return `${crate.name}-${crate.version}.tgz`;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
