/** Finds the problem that an element names. */

import { invalid } from '../solver/fault.ts';
import { directiveBlocking, forbidden } from '../solver/policy.ts';
import type { Problem } from '../solver/types.ts';
import type { LatticeWalkElement } from './api.ts';
import { context } from './context.ts';

/** From `preset`, else `src`, else JSON inside the element. */
export async function loadProblem(element: LatticeWalkElement): Promise<Problem> {
  const { solver } = context;
  if (element.preset) return solver.call('preset', [element.preset]);
  if (element.src) return solver.call('parseProblem', [await download(element.src)]);

  // A script in the head upgrades the element before its children are parsed.
  if (document.readyState === 'loading') {
    await new Promise((parsed) => document.addEventListener('DOMContentLoaded', parsed, { once: true }));
  }
  const text = (element.querySelector('script[type="application/json"]') ?? element).textContent?.trim();
  if (!text)
    throw invalid('', 'There is no problem to show. Give a preset or src attribute, or put JSON inside the element.');
  return solver.call('parseProblem', [text]);
}

async function download(address: string) {
  const response = await fetch(address).catch(async () => {
    const url = URL.canParse(address, document.baseURI) ? new URL(address, document.baseURI) : undefined;
    if (url && (await directiveBlocking(url.href)))
      throw forbidden(`fetching ${address}`, `Add "connect-src ${url.origin}" to it.`);
    throw invalid(
      'src',
      `${address} could not be fetched. If it is on another origin, that origin must allow it (CORS).`,
    );
  });
  if (!response.ok) throw invalid('src', `${address} could not be fetched: HTTP ${response.status}.`);
  return response.text();
}
