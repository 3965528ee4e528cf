/** The licence texts of all that the site and the package hold, from the packages themselves. */

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { crate, metadata, ROOT } from './bundle.js';

const LICENCE_FILE = /^(licen[cs]e|copying|copyright|notice|unlicense)/i;
/** Lit depends on these, but takes no code from them in a browser. */
const NEVER_BUNDLED = /@types\/|ssr-dom-shim/;
const RULE = '='.repeat(78);

const read = (...path) =>
  readFileSync(join(...path), 'utf8')
    .replaceAll('\r', '')
    .trim();

/** The crates that are linked into the module. What only runs in the build, as a macro does, is not. */
function crates() {
  const packageOf = (id) => metadata.packages.find((one) => one.id === id);
  const linked = new Set([crate.id]);
  for (const id of linked) {
    for (const { pkg, dep_kinds } of metadata.resolve.nodes.find((node) => node.id === id).deps) {
      const isMacro = packageOf(pkg).targets.some(({ kind }) => kind.includes('proc-macro'));
      if (!isMacro && dep_kinds.some(({ kind }) => kind === null)) linked.add(pkg);
    }
  }
  return [...linked]
    .slice(1)
    .map(packageOf)
    .map(({ name, version, license, authors, manifest_path }) => ({
      name,
      version,
      license,
      authors,
      folder: dirname(manifest_path),
    }));
}

/** The npm packages that the pages import. Of KaTeX, the manual has the styles and the fonts. */
function scripts() {
  const { packages } = JSON.parse(read(ROOT, 'package-lock.json'));
  const shipped = Object.keys(packages).filter((path) => path && !packages[path].dev && !NEVER_BUNDLED.test(path));
  return [...shipped, 'node_modules/katex'].map((path) => {
    const { name, version, license, author } = JSON.parse(read(ROOT, path, 'package.json'));
    return { name, version, license, authors: [author?.name ?? author].filter(Boolean), folder: join(ROOT, path) };
  });
}

/** Rust's own library is linked in too. */
function standardLibrary() {
  const version = execFileSync('rustc', ['--version'], { encoding: 'utf8' }).split(' ')[1];
  return {
    name: 'The Rust standard library',
    version,
    license: 'MIT OR Apache-2.0',
    authors: ['The Rust Project Developers'],
  };
}

/** A package's own files. One that has none gets the standard text of a licence that it names. */
function textsOf({ name, license, authors, folder }) {
  const files = folder
    ? readdirSync(folder).filter((file) => LICENCE_FILE.test(file) && statSync(join(folder, file)).isFile())
    : [];
  if (files.length > 0) return files.sort().map((file) => read(folder, file));
  if (/Apache-2\.0/.test(license) && !/\bAND\b/.test(license)) return [read(ROOT, 'LICENSE-APACHE')];
  const holders = authors.join(', ') || `the authors of ${name}`;
  if (/^MIT\b(?! AND)/.test(license))
    return [read(ROOT, 'LICENSE-MIT').replace(/^Copyright.*$/m, `Copyright (c) ${holders}`)];
  throw new Error(`${name} has no licence file, and no standard text is known for "${license}".`);
}

/** The content of third-party-licenses.txt. Each text stands once, under all the packages that have it. */
export function licenceTexts() {
  const holders = new Map();
  for (const one of [standardLibrary(), ...crates(), ...scripts()]) {
    for (const text of textsOf(one)) {
      // The same text comes wrapped in many ways.
      const key = text.replace(/\s+/g, ' ');
      if (!holders.has(key)) holders.set(key, { text, names: [] });
      holders.get(key).names.push(`${one.name} ${one.version} (${one.license})`);
    }
  }
  const parts = [...holders.values()].map(({ text, names }) => [RULE, ...names.sort(), RULE, '', text, ''].join('\n'));
  const heading = `latticewalk ${crate.version} is under ${crate.license}. It holds the work of others, under the licences below.
xz-decompress holds XZ Embedded by Lasse Collin and Igor Pavlov, which is in the public domain, and under its own MIT
licence xzwasm, Copyright (c) Steve Sanderson, and walloc, Copyright (c) 2020 Igalia, S.L.
`;
  return [heading, ...parts].join('\n');
}
