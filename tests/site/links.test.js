/** The manual's links and pictures lead to files of the project. */

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../browser/harness.js';

test('no link in the README or the docs is broken', () => {
  const docs = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
  const targets = ['README.md', 'CONTRIBUTING.md', ...docs.map((name) => join('docs', name))].flatMap((page) =>
    [...readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, target]) =>
      join(dirname(page), target),
    ),
  );
  expect(targets).toContain('docs/calculator.png');
  expect(targets.filter((target) => !existsSync(join(ROOT, target)))).toEqual([]);
});
